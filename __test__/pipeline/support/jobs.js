'use strict';

// Plain stand-ins for BullMQ's jobs and workers.

const throughJson = (value) => JSON.parse(JSON.stringify(value));

function jobOf(data, id = '1') {
  const updateData = async (next) => void (job.data = throughJson(next));
  const job = { id, data: throughJson(data), timestamp: 0, updateData };
  return job;
}

/** Gives each job one attempt, `concurrency` at a time. Resolves as `Promise.allSettled` does. */
async function work(processor, jobs, concurrency, token) {
  const outcomes = [];
  const waiting = jobs.entries();
  async function takeJobs() {
    for (const [index, job] of waiting) {
      job.queue = { concurrency };
      [outcomes[index]] = await Promise.allSettled([processor(job, token)]);
    }
  }
  await Promise.all(Array.from({ length: concurrency }, takeJobs));
  return outcomes;
}

module.exports = { jobOf, work };
