// Requests to finwright. Every number on the page comes from there.

const GONE = "finwright does not answer. Start it again with finwright serve; the address keeps your design.";
const OVERTAKE_AFTER = 400; // ms

export async function request(job, body, signal) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, signal };
  const response = await fetch(`api/${job}`, body && { ...options, body: JSON.stringify(body) }).catch(() => {
    throw new Error(GONE);
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({}));
  throw new Error(refusal.error ?? `finwright failed with status ${response.status}.`);
}

export async function ask(job, body, signal) {
  return (await request(job, body, signal)).json();
}

// Runs one task at a time, and of those that wait only the newest. A quick task may finish, so that
// numbers follow a slider. A slow one is stopped. So no answer can arrive after a newer one.
export class Latest {
  #running = null;
  #waiting = null;
  #timer = 0;

  get hasNewer() {
    return this.#waiting !== null;
  }

  // `task` takes an abort signal. `fail` takes the message of an error that is still of interest.
  run(task, fail) {
    if (!this.#running) return this.#start(task, fail);
    if (!this.#waiting) this.#timer = setTimeout(() => this.#next(), OVERTAKE_AFTER);
    this.#waiting = [task, fail];
  }

  stop() {
    this.#waiting = null;
    this.#next();
  }

  async #start(task, fail) {
    const own = (this.#running = new AbortController());
    try {
      await task(own.signal);
    } catch (error) {
      if (!own.signal.aborted && !this.#waiting) fail(error.message);
    }
    if (this.#running === own) this.#next();
  }

  #next() {
    const waiting = this.#waiting;
    clearTimeout(this.#timer);
    this.#running?.abort();
    this.#running = this.#waiting = null;
    if (waiting) this.#start(...waiting);
  }
}
