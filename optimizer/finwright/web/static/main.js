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
const views = { question: new QuestionView(state, openAnswer, { sink: start.question, box: start.box_question }), model: new ModelView(state) };

function show() {
  if (state.view !== "model" || !state.model) state.view = "question";
  byId("units").value = state.units = state.units === "us" ? "us" : "si";
  document.title = "finwright";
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

// The state keeps the question that a model came from, to tell when that has changed.
function openAnswer(name, model) {
  openModel(name, model, "", JSON.stringify(state.question));
}

function openModel(name, model, about = "", asked = null) {
  go({ view: "model", name, model, about, asked });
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
  const first = { view: "model", units: "si", question, model, name, about, pinned: null, asked: null };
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

function listExamples([question, examples]) {
  const list = make("div", { className: "list" });
  byId("examples").append(make("h3", {}, question), list);
  for (const [name, summary] of examples) {
    const choose = () => {
      byId("examples").close();
      openReply(name, ask("example", { name }));
    };
    const item = button(make("strong", {}, name.replaceAll("-", " ")), choose);
    item.append(make("small", {}, summary));
    list.append(item);
  }
}

start.examples.forEach(listExamples);
byId("to-examples").onclick = () => byId("examples").showModal();
byId("examples").querySelector(".close").onclick = () => byId("examples").close();
byId("to-question").onclick = () => go({ view: "question" });
byId("to-model").onclick = () => {
  const way = views.question.shown;
  if (!state.model) return way ? openAnswer(way.label, way.model) : byId("examples").showModal();
  go({ view: "model" });
  if (!state.asked || state.asked === JSON.stringify(state.question)) return;
  const offer = way ? [button("Open the new answer", () => openAnswer(way.label, way.model))] : [];
  notify("This model is the answer to an earlier question.", ...offer);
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
