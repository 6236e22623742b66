// An entry of `sorted` holds a machine and a job, and entries rise with the machine.

const JOBS_PER_MACHINE = 65536u;

fn sorted_entry(machine: u32, job: u32) -> u32 {
  return machine * JOBS_PER_MACHINE + job;
}

fn job_of(entry: u32) -> u32 {
  return entry % JOBS_PER_MACHINE;
}
