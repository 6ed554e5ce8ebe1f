// Asks the server for the answer at a held slider's position, one request at a time.
const GIVE_UP_MS = 3000;
const RETRY_MS = 100;
const LATE_MS = 600;
const BUSY = [429, 503];

export class Drag {
  /** `show` hears each answer, oldest first; `late` whether the last one has fallen behind. */
  constructor({ input, address }, { path, ...visit }, { show, late }) {
    Object.assign(this, { input, address, path, show, late });
    this.question = { ...visit, address };
    this.start = this.asked = this.answered = this.position;
    this.upToDateAt = performance.now();
    this.tick();
  }

  get position() {
    return this.input.valueAsNumber;
  }

  tick() {
    if (this.ended) return;
    this.ask();
    const now = performance.now();
    if (this.reply || this.answered === this.position) this.upToDateAt = now;
    this.late(now - this.upToDateAt > LATE_MS);
    this.unpainted = false;
    requestAnimationFrame(() => this.tick());
    this.showReply();
  }

  /** At once, unless the screen has yet to paint the last one. */
  showReply() {
    const reply = this.reply;
    if (this.ended || this.unpainted || !reply) return;
    this.reply = undefined;
    this.unpainted = true;
    this.upToDateAt = performance.now();
    this.show(reply);
  }

  async ask() {
    if (this.ended || this.waiting || this.asked === this.position) return;
    const position = (this.asked = this.position);
    this.waiting = true;
    try {
      const response = await fetch(this.path, {
        method: "POST",
        body: JSON.stringify({ ...this.question, position }),
        signal: AbortSignal.timeout(GIVE_UP_MS),
      });
      if (response.ok) {
        this.reply = await response.json();
        this.answered = position;
      } else if (BUSY.includes(response.status)) {
        this.asked = undefined;
        await new Promise((resume) => setTimeout(resume, RETRY_MS));
      } else {
        return; // No more are asked for in this drag. Letting go still gives the answer.
      }
    } catch {
      return;
    }
    this.waiting = false;
    this.ask(); // The server works on the next while this one is drawn.
    this.showReply();
  }

  end() {
    this.ended = true;
  }
}
