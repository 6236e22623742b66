/** The words for states, flags, ranks and kinds of period, as part of the vocabulary. */

export const oneOf = (words: string) => new RegExp(`^(${words})$`);
export const anyOf = (words: string, chinese: string) => new RegExp(`\\b(${words})\\b|${chinese}`);

const QUANTITY = 'qty|quantity|pieces|pcs|units';

export const STATE_WORDS = {
  /** A heading over whether a row counts. */
  state: anyOf(
    'status|stat|state|(in)?active|enabled|disabled|cancell?ed|[a-z]*status|zustand|aktiv|etat|statut|actif|estado|situacao|activo|ativo|stato|attivo|durumu?|aktif',
    '状态',
  ),
  /** An order that is still to be made, or a machine that can work. */
  live: oneOf(
    'open|new|released|rel|crtd|planned|firm( planned)?|scheduled|unscheduled|confirmed|approved|created|pending|queued|waiting|ready|to ?do|not started|in (progress|process|production|service|use)|started|running|active|available|idle|operational|online|up|ok|normal|late|overdue|urgent|rush|offen|neu|freigegeben|geplant|in arbeit|aktiv|verfugbar|bereit|ouverte?|en cours|planifiee?|disponibi?le|disponivel|abiert[ao]|pendiente|pendente|en curso|abert[ao]|apert[ao]|in corso|acik|bekliyor|新建|待生产|已下达|生产中|正常|运行中?|空闲',
  ),
  /** One that is likely not. */
  gone: oneOf(
    'closed|clsd|teco|cancell?ed|void(ed)?|deleted|obsolete|done|finished|completed?|shipped|delivered|scrapped|rejected|(on )?hold|blocked|suspended|broken( down)?|down|out of (order|service)|offline|inactive|disabled|retired|unavailable|(under |in )?(maintenance|repair)|storniert|erledigt|abgeschlossen|fertig|gesperrt|defekt|annulee?|terminee?|cloturee?|en panne|cancelad[ao]|anulad[ao]|cerrad[ao]|terminad[ao]|averiad[ao]|fechad[ao]|concluid[ao]|annullat[ao]|chius[ao]|completat[ao]|guast[ao]|iptal( edildi)?|kapali|tamamlandi|arizali|已?(取消|完成|关闭)|故障',
  ),
  /** Of those, an order that surely is not. */
  over: oneOf(
    'cancell?ed|done|finished|completed?|storniert|erledigt|abgeschlossen|fertig|annulee?|terminee?|cancelad[ao]|anulad[ao]|terminad[ao]|concluid[ao]|annullat[ao]|completat[ao]|iptal( edildi)?|tamamlandi|已?(取消|完成)',
  ),
  /** Of the live ones, an order that is on a machine. */
  running: oneOf(
    'running|started|in (progress|process|production)|wip|lauft|laufend|gestartet|in (arbeit|bearbeitung|produktion)|en cours|en (curso|proceso|produccion)|em (andamento|producao)|in (corso|lavorazione|produzione)|uretimde|devam ediyor|生产中|进行中|加工中',
  ),
  runningOn: oneOf(
    '((now|currently) )?(running|runs|started|in progress) (on|at)( (machine|line))?|(running|current|actual) (machine|line|resource)|lauft auf|aktuelle (maschine|linie)|en cours sur|en curso en|当前(机器|设备|机台|产线)',
  ),
  /** Headings over pieces. Words that could name a machine or a flag, such as Left and Done, need the word for a quantity. */
  made: oneOf(
    `(${QUANTITY}) (done|made|produced|completed?|finished|confirmed)|(done|made|completed?|finished|confirmed|good) (${QUANTITY})|produced( (${QUANTITY}))?|(gut|ist)menge|gefertigte?( menge)?|(quantite|qte) (produite|realisee)|cantidad producida|quantidade produzida|(quantita|qta) prodotta|uretilen( miktar)?|已?完成数量`,
  ),
  remaining: oneOf(
    `(${QUANTITY}) (remaining|left|outstanding|to go)|(remaining|outstanding|balance) (${QUANTITY})|remaining|restmenge|(quantite|qte) restante|cantidad (restante|pendiente)|quantidade restante|(quantita|qta) residua|kalan( miktar)?|剩余数量`,
  ),
  /** A heading over flags that never decide what runs where. */
  harmless: anyOf(
    'printed|exported|invoiced|paid|checked|reviewed|notified|rush|urgent|express|vip|export|organic|vegan|kosher|halal|allergens?|fragile|hazardous|sample|gedruckt|eilig|imprimee?|impreso',
    '加急|已打印',
  ),
  capable: oneOf(
    '(is )?(capable|eligible|allowed|qualified|compatible|feasible|possible|suitable)|can (run|make|produce)|capability|eligibility|geeignet|moglich|apte|apt[ao]|capaz|idone[ao]|abilitat[ao]|uygun|可生产',
  ),
  allows: anyOf(
    'allowed|capable|capabilit(y|ies)|eligible|compatible|supported|qualified|can|makes|products|families|erlaubte?|produkte|produits|productos|produtos|prodotti|urunler',
    '可生产',
  ),
  denies: anyOf(
    'not?|non|cannot|excluded?|forbidden|banned|barred|except|nicht|verboten|gesperrte?|interdits?|exclus|nao|yasak',
    '不|禁',
  ),
  /** In place of a machine's current family. */
  nothing: oneOf(
    'empty|none|nothing|clean(ed)?|idle|null|nan|n/a|leer|keine?|sauber|vide|aucune?|propre|vaci[ao]|ningun[ao]|limpi[ao]|vazi[ao]|vuot[ao]|bos|yok|无|空|',
  ),
  /** A heading over what kind of period a row is. */
  kind: anyOf('type|kind|category|activity|status|state|art|typ|nature|tipo|tur|tip', '类型'),
  work: anyOf(
    'shifts?|working|work(?! ?(cent|station|place))|opening|overtime|availab(le|ility)|schicht[a-z]*|arbeit(szeit(en)?)?|uberstunden|travail|horaires|heures sup[a-z]*|turn(os?|i)|horarios?|horas extras?|trabajo|trabalho|lavoro|straordinari[oi]?|vardiya(lar)?|mesai|calisma',
    '班次|加班|工作',
  ),
  stop: anyOf(
    'down ?times?|down|stop(page)?s?|breaks?|breakdowns?|lunch|meal|clean(ing)?|maintenance|repairs?|outages?|holidays?|closed|closures?|shutdowns?|unavailab(le|ility)|non working|off|pausen?|stillstande?|wartung(en)?|reinigung|feiertage?|arrets?|nettoyage|feries?|paradas?|pausas?|descansos?|mantenimiento|limpieza|festivos?|manutencao|feriados?|ferm[oi]|manutenzione|mola(lar)?|bakim|durus(lar)?|tatil(ler)?',
    '停机|维护|假日|休息',
  ),
  calendar: anyOf('calendars?|kalender|calendrier|calendario|takvim', '日历'),
  /** A length of working time, which does not say when. */
  workload: anyOf('(hours|shifts|minutes) ?(per|a|/) ?(day|week|shift)|(daily|weekly) hours', '每[天日周]工时'),
  reason: oneOf('reason|cause|grund|motif|motivo|neden|原因'),
  lowRank: oneOf('low(est)?|minor|niedrig|gering|basse|faible|baj[ao]|baix[ao]|bass[ao]|dusuk|低'),
  middleRank: oneOf('medium|med|normal[e]?|standard|mittel|moyenne|medi[ao]|orta|中|普通'),
  highRank: oneOf('high|major|hoch|haute|elevee|alt[ao]|yuksek|高'),
  topRank: oneOf('very high|highest|urgente?|critical|rush|dringend|eilig|critique|critic[ao]|acil|紧急'),
};
