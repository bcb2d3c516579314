// What the two views share: a form, whose every change is sent, and whose errors show beside it.

import { flushAfterPaint, pushAddress, saveAddress } from "./address.js";
import { Answer } from "./answer.js";
import { button, notify } from "./dom.js";
import { has, idOf, renamed, withValue, without } from "./draft.js";
import { Form } from "./form.js";
import { Latest, ask } from "./server.js";

const TYPING = 450; // ms; "4 i" is no error on the way to "4 in"

export class Editor {
  #latest = new Latest();
  #changed = [];
  #edit = null; // the key that is being changed, and the entries before that began
  #errorTimer = 0;
  #toFocus = null;

  // `name` is that of the view, and of its entries in `state`. `job` checks them.
  constructor(name, job, state) {
    Object.assign(this, { name, job, state, view: document.getElementById(name) });
    this.answer = new Answer(this.view, name === "model" ? (path) => this.form.reveal(path) : null);
    this.form = new Form(this.view.querySelector(".form"), {
      change: (path, value) => this.change(path, value),
      plot: (words, input) => this.plot(words, input),
      add: (path) => this.#add(path),
      remove: (path) => this.restructure(without(this.entries, path)),
      rename: (path, name) => this.#rename(path, name),
    });
  }

  get entries() {
    return this.state[this.name];
  }

  get body() {
    return { [this.name]: this.entries, units: this.state.units };
  }

  open() {
    this.close();
    this.form.clear();
    this.answer.reset();
    this.view.hidden = false;
    this.#send();
  }

  close() {
    this.#latest.stop();
    this.interrupt();
    clearTimeout(this.#errorTimer);
    this.#changed = [];
    this.#edit = null;
    this.view.hidden = true;
  }

  change(path, value) {
    if (idOf(path) !== this.#edit?.key) {
      this.#edit = { key: idOf(path), before: this.entries };
      notify("");
    }
    this.state[this.name] = withValue(this.entries, path, value);
    this.#changed = [...this.#changed.filter((own) => idOf(own) !== idOf(path)), path];
    saveAddress(this.state);
    this.#send();
  }

  // A change that the form cannot follow field by field. The browser's Back undoes it.
  restructure(entries, toFocus = null, changed = []) {
    this.state[this.name] = entries;
    pushAddress(this.state);
    this.#latest.stop();
    this.#changed = changed;
    this.#edit = null;
    this.#toFocus = toFocus ?? [];
    this.#send();
  }

  #send() {
    this.interrupt();
    clearTimeout(this.#errorTimer);
    this.answer.state = "waiting";
    const task = async (signal) => {
      const reply = await ask(this.job, { ...this.body, changed: this.#changed }, signal);
      if (!signal.aborted) this.#receive(reply, !this.#latest.hasNewer);
    };
    this.#latest.run(task, (message) => this.answer.refuse(message));
  }

  #receive(reply, isNewest) {
    if (!isNewest) return void (reply.errors.length || this.preview(reply));
    flushAfterPaint();
    const isTyped = this.#changed.length > 0 && !this.#toFocus;
    this.#changed = [];
    this.#drop(reply.dropped);
    const scrolled = scrollY;
    if (this.#toFocus) this.form.clear();
    this.form.update(reply.groups);
    if (this.#toFocus) scrollTo(0, scrolled);
    if (this.#toFocus?.length) this.form.reveal(this.#toFocus);
    this.#toFocus = null;
    if (!reply.errors.length) {
      this.form.showErrors([]);
      return this.accept(reply);
    }
    this.answer.state = "stale";
    const show = () => {
      this.form.showErrors(reply.errors);
      const [{ message, missing }] = reply.errors;
      const add = () => (missing.is_named ? this.#add(missing.path) : this.#addTable(missing.path));
      this.answer.refuse(message, ...(missing ? [button(missing.label, add, "primary")] : []));
    };
    if (isTyped) this.#errorTimer = setTimeout(show, TYPING);
    else show();
  }

  #drop(paths) {
    if (!paths.length) return;
    const isOwnStep = !this.#edit; // `restructure` has made one already
    if (this.#edit) saveAddress({ ...this.state, [this.name]: this.#edit.before });
    this.#edit = null;
    this.state[this.name] = paths.reduce(without, this.entries);
    (isOwnStep ? saveAddress : pushAddress)(this.state);
    const names = paths.map((path) => path.at(-1).replaceAll("_", " ")).join(", ");
    notify(`This does not go with your change, so it was cleared: ${names}.`, button("Undo", () => history.back()));
  }

  #add(path) {
    let number = 1;
    const entry = () => [...path, `${path[0].slice(0, -1)}${number}`];
    while (has(this.entries, entry())) number++;
    this.restructure([...this.entries, [entry(), {}]], entry());
  }

  #addTable(path) {
    this.restructure([...this.entries, [path, {}]], path);
  }

  #rename(path, name) {
    const moved = path.with(-1, name);
    if (name && !has(this.entries, moved)) {
      this.restructure(renamed(this.entries, path, name), moved);
      return true;
    }
    notify("Each entry needs a name of its own.");
    return false;
  }

  // A view supplies these: a reply without errors, one that is already overtaken, and the end of
  // the work that an earlier reply started.
  accept() {}
  preview() {}
  interrupt() {}
}
