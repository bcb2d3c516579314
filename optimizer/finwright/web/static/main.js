// The header, and the choice of view.

import { flush, forgetPending, pushAddress, readAddress, saveAddress } from "./address.js";
import { button, make, notify } from "./dom.js";
import { ModelView } from "./model.js";
import { QuestionView } from "./question.js";
import { ask } from "./server.js";

const MOST_BYTES = 1e6;
const byId = (id) => document.getElementById(id);
const start = await ask("start");
const state = {};
const views = { question: new QuestionView(state, openModel), model: new ModelView(state) };

function show() {
  if (state.view !== "model" || !state.model) state.view = "question";
  byId("units").value = state.units = state.units === "us" ? "us" : "si";
  document.title = state.view === "model" ? `${state.name} – finwright` : "finwright";
  for (const [name, view] of Object.entries(views)) {
    byId(`to-${name}`).ariaCurrent = name === state.view ? "page" : null;
    if (name === state.view) view.open();
    else view.close();
  }
}

function go(changes) {
  notify("");
  Object.assign(state, changes);
  pushAddress(state);
  show();
}

function openModel(name, model, about = "") {
  go({ view: "model", name, model, about });
  scrollTo(0, 0);
  byId("to-model").focus();
}

async function openReply(name, asking) {
  try {
    const { model, about } = await asking;
    openModel(name, model, about);
  } catch (error) {
    notify(error.message);
  }
}

async function upload(file) {
  const bytes = new Uint8Array(await file.slice(0, MOST_BYTES + 1).arrayBuffer());
  const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return ask("upload", { name: file.name, data });
}

function followAddress() {
  const { question, model, name, about } = start;
  const first = { view: "model", units: "si", question, model, name, about, pinned: null };
  forgetPending();
  notify("");
  try {
    Object.assign(state, first, readAddress());
    saveAddress(state);
  } catch (error) {
    Object.assign(state, first);
    notify(`${error.message} The example is shown instead.`);
  }
  show();
}

function listExamples(selector, examples) {
  for (const [name, summary] of examples) {
    const choose = () => {
      byId("examples").close();
      openReply(name, ask("example", { name }));
    };
    const item = button(make("strong", {}, name.replaceAll("-", " ")), choose);
    item.append(make("small", {}, summary));
    byId("examples").querySelector(selector).append(item);
  }
}

listExamples(".worked", start.examples);
listExamples(".starters", start.starters);
byId("to-examples").onclick = () => byId("examples").showModal();
byId("examples").querySelector(".close").onclick = () => byId("examples").close();
byId("to-question").onclick = () => go({ view: "question" });
byId("to-model").onclick = () => {
  const way = views.question.shown;
  if (state.model) go({ view: "model" });
  else if (way) openModel(way.label, way.model);
  else byId("examples").showModal();
};
byId("units").onchange = (event) => go({ units: event.target.value });
byId("open").onclick = () => byId("file").click();
byId("file").onchange = async ({ target }) => {
  const [file] = target.files;
  if (file) await openReply(file.name.replace(/\.[^.]*$/, ""), upload(file));
  target.value = "";
};
addEventListener("popstate", followAddress);
addEventListener("change", flush);
followAddress();
