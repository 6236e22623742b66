/**
 * The words that tables are recognised by, in English, German, French, Spanish, Portuguese, Italian, Turkish and Chinese.
 * They are matched without accents, and with a space for every separator. Content counts for more than these wherever it can tell.
 */
import { looseKey } from '../../plant/names.js';
import { anyOf, oneOf, STATE_WORDS } from './state-words.js';
import { splitUnit } from './units.js';

const NUMBER = '(s? ?(name|id|no|nr|num|number|nummer|code|ref|kodu?|adi|numarasi|#|编?号|名称?|编码))?';
const numbered = (words: string) =>
  oneOf(`((n|no|nr|num|numero|id|code|codigo|codice|nom|nombre|nome) (d[aeio] |d )?)?(${words})${NUMBER}`);

const PRODUCT =
  'product|item|article|part|sku|material|recipe|grade|produkt|artikel|teil|produit|reference|producto|articulo|referencia|produto|artigo|prodotto|articolo|urun|malzeme|产品|物料|品种';
const FAMILY =
  '((product|setup|changeover|job|item) )?(family|families|group)|setup class|(produkt|rust)?(familie|gruppe)|famille( de produits?)?|familia( de produc?tos?)?|famiglia( di prodott[oi])?|(urun )?(ailesi|grubu)|aile|产品族|产品系列|系列|族';
const MACHINE =
  'machines?|resources?|(production )?lines?|work ?cent(er|re)s?|work ?(stations?|places?)|equipment|machine tool|maschinen?|linien?|anlagen?|arbeitsplatz|lignes?|poste( de travail)?|ressources?|maquinas?|lineas?|recursos?|centro de trabajo|linhas?|centro de trabalho|macchin[ae]|linee|risorsa|centro di lavoro|mak[ia]n[ae](ler|lar)?|tezgah(lar)?|hat|is merkezi|机器|设备|机台|生?产线';
const SETUP =
  '(set ?up|change ?over|clean(ing)?)( ?(times?|duration))?|(um)?rust(zeit(en)?|en|dauer)|(temps (de )?)?(reglage|changement( de serie)?|preparation)|(tiempo (de )?)?(preparacion|cambio|ajuste)|(tempo (d[ei] )?)?(preparacao|troca|set ?up|attrezzaggio|cambio)|(hazirlik|ayar|degisim|kurulum)( (suresi|zamani))?|(换[型产线模]|切换|准备)(时间)?';
const TIME =
  '((processing|process|proc|run|running|production|operation|machining|job|task|cycle|std|standard|est|estimated|planned|required|work|base|unit|piece) ?)*(times?|durations?)|processing|run|p ?[ij]|(bearbeitungs|fertigungs|produktions|lauf|stuck|takt|zyklus)?(zeit|dauer)|(duree|temps)( (de |d )?(traitement|production|fabrication|cycle|operatoire|execution|usinage))?|(duracion|tiempo)( (de )?(proceso|procesamiento|produccion|ciclo|ejecucion))?|(duracao|durata|tempo)( (d[ei] )?(processamento|processo|producao|ciclo|lavorazione|produzione))?|((islem|uretim|cevrim) )?(sure(si)?|zamani?)|(加工|生产|处理|单件)?(时间|时长|工时)';
const RATE =
  '((prod|production|run|output|line|machine) )?(rate|speed|throughput|output)( (kg|t|l|m|pcs|units?))?|leistung|geschwindigkeit|cadence|vitesse|debit|velocidade?|velocita|hiz|cadencia|速度|产能|速率';
const ANY_THING = `( ?(${PRODUCT}|${FAMILY}|job|order|type|colou?r|value|state)${NUMBER})?`;

const MEANINGS = {
  ...STATE_WORDS,
  job: numbered(
    'jobs?|(work|production|customer|sales|manufacturing) ?orders?|orders?|tasks?|wo|(fertigungs|kunden)?auftrag|commande|ordre( de fabrication)?|of|tache|orden( de (trabajo|produccion))?|pedido|trabajo|tarea|ordem( de (producao|fabrico))?|encomenda|tarefa|ordine( di (produzione|lavoro))?|commessa|lavoro|siparis|is( emri)?|(生产)?订单|工单|任务|作业',
  ),
  /** Names the job or the machine, where no column says so better. */
  label: oneOf('name|id|no|nr|#|nom|nombre|nome|sira|编号|名称'),
  product: numbered(PRODUCT),
  family: numbered(FAMILY),
  machine: numbered(`((eligible|allowed) )?(${MACHINE})`),
  machineGroup: oneOf(
    `((required|eligible) )?(${MACHINE}) ?(type|group|class|typ|gruppe)|(type|groupe|tipo|grupo) de (${MACHINE})|设备类型`,
  ),
  /** Ties a job to the machines that it names, also beside a column of times for each. */
  onlyOn: oneOf(
    `(fixed|pinned|locked|eligible|allowed|assigned|required|compatible|possible|dedicated|feste?|zulassige) (${MACHINE})${NUMBER}|(${MACHINE}) (fixe|imposee|fija|asignada)|(fixed|pinned|locked) (to|on)|(must|only) run on|only on|指定(机器|设备|机台|产线)`,
  ),
  time: oneOf(TIME),
  /** A time that is for one piece, if there is a quantity. */
  cycle: anyOf('cycle|unit|piece|stuckzeit|taktzeit|zykluszeit|ciclo|unitaire|unitario', '单件'),
  setup: oneOf(SETUP),
  rate: oneOf(RATE),
  speed: oneOf(`(relative )?(${RATE})( (factor|multiplier|%))?|(geschwindigkeits)?faktor`),
  quantity: oneOf(
    '((order|ordered|open|planned|required|batch|lot) ?)?(quantity|qty|demand)( \\S+)?|(batch|lot) size|units|pieces|pcs|(auftrags)?menge|stuckzahl|stuck|anzahl|quantite|qte|cantidad|unidades|quantidade|qtde?|quantita|qta|pezzi|miktari?|adet|(订单)?数量',
  ),
  unit: oneOf('(time )?(unit|uom)|(zeit)?einheit|unite|unidade?|unita|birim|(时间)?单位'),
  step: numbered(
    'operations?|op|step|stage|(op|operation|step|routing) (seq|sequence|order)|vorgang|arbeitsgang|avo|etape|phase|operacion|etapa|paso|operacao|operazione|fase|operasyon|工序',
  ),
  attribute: oneOf('attributes?|characteristic|property|feature|change( of| in)?|merkmal|attribut|atributo|属性'),
  from: oneOf(
    `(from|previous|prev|preceding|before|von|vorher|de|depuis|desde|da|onceki|从|前一?)${ANY_THING}|(${PRODUCT}|${FAMILY}) (from|precedent|anterior)|predecessor|vorganger`,
  ),
  to: oneOf(
    `(to|next|following|nach|nachher|vers|hacia|para|sonraki|到|至|后一?)${ANY_THING}|(${PRODUCT}|${FAMILY}) (to|suivant|siguiente)|successor|nachfolger`,
  ),
  /** "To" in French and Spanish, and a name in any language. It counts only beside a "from". */
  shortTo: oneOf(`a${ANY_THING}`),
  ready: oneOf(
    'ready( ?(at|from|time))?|(available|free) ?(at|from)|(bereit|verfugbar|frei) ab|disponible (a partir d[eu]|des|desde|a)|disponivel (em|a partir de)|disponibile dal?|hazir( olma)?( zamani)?|(就绪|可用开始)时间',
  ),
  release: oneOf(
    'release[ds]?( ?(date|time|at|on))?|earliest( start)?( (date|time))?|(material )?(ready|available) ?(at|from|time|date)|not before|arrival( (date|time))?|r ?[ij]|freigabe(datum|termin)?|fruhester (start|beginn)|verfugbar ab|(date de )?(liberation|disponibilite)|(fecha de )?(liberacion|disponibilidad)|(data (d[ei] )?)?(liberacao|rilascio)|(serbest birakma|gelis|en erken baslama)( (tarihi|zamani))?|(最早开始|释放|到达)(时间|日期)?',
  ),
  due: oneOf(
    'due( ?(date|time|by|at|on))?|deadlines?|(delivery|promised?|required|needed|need|ship) (date|by)|d ?[ij]|(liefer|end|wunsch)?termin|lieferdatum|fallig( am|keit(sdatum)?)?|echeance|date (limite|d echeance|de livraison|due)|fecha (de entrega|limite|de vencimiento)|vencimiento|prazo( de entrega)?|(data (d[ei] )?)?(entrega|consegna|scadenza)|(teslim|termin) (tarihi|zamani)|交货?期|(交货|截止)(日期|时间)',
  ),
  weight: oneOf(
    '((tardiness|lateness|priority|job) )?weights?|w ?[ij]|gewichtung|ponderation|ponderacion|ponderacao|权重',
  ),
  priority: oneOf('prio(rity|ritat?|rite|ridade?)?( (level|score))?|oncelik|importance|urgency|优先级'),
  planStart: oneOf('plan(ning)? ?(start|begin+)|start of (the )?plan|debut du plan|inicio del plan|计划开始(时间)?'),
  /** Of a shift or a stop. */
  opens: oneOf(
    '((shift|downtime|down|maintenance|break|stop|overtime|(un)?available) )?(from|starts?|begins?)( (at|time|date))?|(schicht)?(von|ab|beginn)|de|du|debut|desde|inicio|dal?|dalle|inizio|baslangic|开始(时间|日期)?',
  ),
  closes: oneOf(
    '((shift|downtime|down|maintenance|break|stop|overtime|(un)?available) )?(to|until|ends?|finish)( (at|time|date))?|(schicht)?(bis|ende)|a[ul]?|alle|fin|hasta|fim|ate|fine|bitis|结束(时间|日期)?',
  ),
  days: oneOf('(week|work)? ?days?|(wochen)?tage?|jours?|dias?|giorn[oi]|gun(ler)?|星期'),
  remark: oneOf(
    'reason|remarks?|notes?|comments?|description|shift( name)?|holiday|grund|bemerkung|schicht|motif|motivo|turno|equipe|vardiya|observac(ao|oes)|nota|aciklama|neden|班次|原因|备注',
  ),
  /** From when a machine is free, or for how long. */
  available: oneOf('(available|free)( ?time)?'),
  current: oneOf(
    `(current|initial|last|starting|aktuelle[rs]?|letzte[rs]?|当前) ?(job|setup|state|${PRODUCT}|${FAMILY})${NUMBER}|current|((currently|now) )?set ?up for|rustzustand|(${PRODUCT}|${FAMILY}) (actuel(le)?|actual|en cours)`,
  ),
  position: oneOf('position|sequence|seq'),
  start: oneOf('start|initial|first|idle'),
  end: oneOf('end|finish|completion'),
  any: oneOf('\\*|any|all|others?|default|alle|sonstige|tous|autres?|todos|otros?|任意|其他'),
  total: oneOf(
    '(grand |sub ?)?totals?|sum|(zwischen|gesamt)?summe|gesamt(ergebnis)?|sous total|total (general|geral)|totale|(genel |ara )?toplam|somme|suma|soma|合计|总计|小计|average|avg|durchschnitt|moyenne|promedio|平均',
  ),
  hasTotal: anyOf(
    '(sub)?totals?|sum|(zwischen|gesamt)?summe|gesamt|ergebnis|somme|suma|soma|totale|toplam|average|avg|durchschnitt|moyenne|promedio',
    '合计|总计|小计|汇总|平均',
  ),
  footer: anyOf(
    'printed|exported|generated|created|page \\d|gedruckt|erstellt|seite \\d|imprime|impreso|pagina \\d',
    '打印|制表',
  ),
  cost: anyOf('costs?|price|kosten|couts?|costos?|costes?|scrap|waste|distances?', '成本|费用'),
  precedence: anyOf('predecessors?|precedence|depends|dependency|dependencies|vorganger', '前置'),
  efficiency: anyOf(
    'efficiency|oee|effizienz|wirkungsgrad|leistungsgrad|rendement|eficiencia|efficienza|verim(lilik)?',
    '效率',
  ),
  routing: oneOf(
    '(process )?(routing|route)s?|operations|steps|stages|arbeitsplan|gamme|ruta|roteiro|ciclo di lavoro|rota|工艺路线',
  ),
  /** Of the pieces of an order, beside its quantity. */
  progress: anyOf(
    'remaining|rest(menge|ante)?|balance|outstanding|left|done|produced|completed|made|gefertigt|offene?|pendiente|residu[ao]|kalan',
    '剩余|已完成',
  ),
  machineWord: anyOf(
    `${MACHINE}|m|l|mc|press(es?)?|oven|kiln|furnace|mixer|mill|lathe|saw|drill|grinder|filler|extruder|reactor|cnc|printer|station|cell|tank|dryer|loom|robot|packer|cutter|laser|disperser|blender|coater|ofen|mischer|frase|four|melangeur|prensa|horno|torno|mezcladora?|forno|tornio|pressa|pres|firin`,
    '[线机炉台]',
  ),
};

export type Word = keyof typeof MEANINGS;

/** Columns that planners keep beside the times. None of them is a machine, whatever it holds. */
const BYSTANDERS = [
  /\b(customers?|clients?|due|duedate|deadlines?|releases?|releasedate|released|dates?|priority|prio|quantity|qty|notes?|comments?|remarks?|description|status|price|costs?|revenue|earliest|latest|delivery|promised|totals?|kunde|termin|liefertermin|menge)\b/,
  oneOf(
    `(${PRODUCT}|batch|lot|colou?r|type|category|weight|size|volume|value|amount|units?|pieces|pcs|pallets|kg|litres|liters|week|day|start|end|finish|owner|region|sum|average|mean|index|row|po|ship by|need by|arrival|ready|rank|importance|penalty|margin|profit|[rdw] ?[ij]|min|max|avg|minimum|maximum|median|best|kw|shift|crew|operators?|workers?)${NUMBER}( (size|time|weight))?`,
  ),
];
/** The same, unless the heading names a machine, as `High speed line` does. */
const PROPERTIES = anyOf(
  'lead ?time|speed|width|length|height|thickness|diameter|weight|density|temperature|pressure|score|urgency|level|stock|inventory|demand|capacity|yield|efficiency|percent|year|month|week|energy|power|slack|id|code|number|nummer|[a-z]*(gewicht|breite|lange|dicke|hohe|zahl|menge|prioritat|preis|kosten|datum|termin|woche)|farbe|bemerkung|priorite|quantite|poids|largeur|longueur|epaisseur|semaine|prix|couts?|delai|echeance|couleur|prioridad|cantidad|peso|ancho|largo|espesor|semana|precio|costos?|costes?|cliente|fecha|plazo|quantidade|quantita|prezzo|preco|larghezza|largura|musteri|agirlik|fiyat|genislik|tarihi?',
  '数量|优先级|重量|客户|交期|交货|日期|价格|成本|宽度|长度|厚度|备注|颜色|编号|序号',
);

/** A heading's words, without its unit. */
export function wordsOf(heading: string): string {
  const spaced = (splitUnit(heading).label || heading)
    .slice(0, 100)
    .replace(/(?<=[a-z]{2})(?=[A-Z]([a-z]|D\b))|(?<=\p{L})(?=\d)/gu, ' ')
    .replace(/[_\-.:*()[\]'’°º]/g, ' ');
  return looseKey(spaced).normalize('NFD').replace(/\p{M}/gu, '');
}

const spellings = new Map<string, string[]>();

export function means(heading: string, ...words: Word[]): boolean {
  // Inference asks about the same headings many times over.
  if (spellings.size > 5000) spellings.clear();
  const forms = spellings.get(heading) ?? [wordsOf(heading), looseKey(heading.slice(0, 100))];
  spellings.set(heading, forms);
  return words.some((word) => forms.some((form) => MEANINGS[word].test(form)));
}

/** `Time`, `Run time (h)`, or a bare unit such as `Minutes` or `units/h`. */
export function namesTime(heading: string): boolean {
  const { label, unit } = splitUnit(heading);
  return (label === '' && unit !== undefined) || means(heading, 'time');
}

/** `Press` for `Press A`, `press_2` and `Press 12`, and empty for a bare letter or number. */
export function stemOf(heading: string): string | undefined {
  const words = wordsOf(heading);
  const stem = words.replace(/\d+|(?<=^| )[a-z](?=$| (?!\d))|(?<= )[iv]+$/g, '').replace(/\s+/g, ' ');
  return stem === words ? undefined : stem.trim();
}

export function isBystander(heading: string): boolean {
  const words = wordsOf(heading);
  if (BYSTANDERS.some((pattern) => pattern.test(words))) return true;
  const endsAsMachine = means(words.replace(/( (\d+|[a-z]))+$/, '').replace(/^.* /, ''), 'machineWord');
  return PROPERTIES.test(words) && (!endsAsMachine || /\p{Script=Han}/u.test(words));
}

const KINDS = [
  ['setup', SETUP],
  ['rate', RATE],
  ['time', TIME],
] as const;
const AFFIXES = KINDS.map(([kind, words]) => [kind, new RegExp(`^(${words})$`)] as const);

/** Splits a label such as `Line 1 setup` or `time_M2` into what it measures and whose it is. */
export function splitKind(label: string): { kind: 'setup' | 'rate' | 'time'; owner: string } | undefined {
  const gaps = [...label.slice(0, 100).matchAll(/[\s_:/-]+/g)].map(({ index, 0: gap }) => [
    label.slice(0, index),
    label.slice(index + gap.length),
  ]);
  // The longest affix first, or `Line 1 setup time` would be the time of "Line 1 setup".
  const splits = [...gaps, ...gaps.map(([head, tail]) => [tail, head])].sort((a, b) => b[1].length - a[1].length);
  for (const [owner, affix] of splits) {
    const kind = AFFIXES.find(([, pattern]) => pattern.test(wordsOf(affix)))?.[0];
    if (kind && owner) return { kind, owner: owner.replace(/^(on|auf|sur|en) /i, '') };
  }
  return undefined;
}

/** What the rows of a matrix are, by its corner: `From` in `From \ To`. */
export const rowsOfCorner = (corner: string) => (splitUnit(corner).label || corner).split(/[\\/]|→|->/)[0].trim();

/** Whether a cell is one that marks a header row. */
export function isHeaderWord(text: string): boolean {
  const word = rowsOfCorner(text);
  return (
    namesTime(word) ||
    means(word, 'job', 'label', 'product', 'family', 'machine', 'from', 'to', 'quantity', 'attribute')
  );
}
