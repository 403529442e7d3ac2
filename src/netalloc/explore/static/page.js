// Keep the page in step with the user's choices and the server's answers.
// `state` is all that the user has chosen. The controls show it, and one request asks the server about it.
// A change hangs up on that request, which ends its work, so no answer to an older state can arrive.

import { Control, element } from "./controls.js";

const DRAG_PAUSE_MS = 120;
const WATCH_MS = 1000;
const SOLVING = "Solving … (the first time, up to half a minute)";
const OBSTACLE = "No new figure; see the message above the controls.";
const PASTE = "To keep this figure, paste these lines at the end of config.yaml:";
const ENDED = "The server has ended, so nothing here can change or be saved. Run netalloc explore again.";

const token = new URLSearchParams(location.search).get("access_token");
const page = crypto.randomUUID();
const byId = (id) => document.getElementById(id);
const address = (path, query = {}) => `${path}?${new URLSearchParams({ access_token: token, ...query })}`;

// `edits` has, for each figure, the text of every key that was touched, the latest last.
const state = JSON.parse(sessionStorage.getItem("state")) ?? { figure: "", edits: {} };
const typed = () => (Object.hasOwn(state.edits, state.figure) ? state.edits[state.figure] : {});

// What the server has said. `draft` is current only if it answers the present state.
let panel = null;
let draft = null;
let isCurrent = false;
let status = "Starting …";
let hasEnded = false;

let controls = new Map();
let layout = ""; // what the controls were built for
let keysShownWrong = []; // those that the page has already scrolled to
let request = new AbortController();

// Replace all typed values of the present figure, and ask for new drafts.
function setTyped(texts, isDragging = false) {
  state.edits[state.figure] = texts;
  refresh(isDragging ? DRAG_PAUSE_MS : 0);
}

// Record one control's new text. A text that equals the config's is no edit.
function change(key, text, isDragging) {
  const { [key]: _, ...others } = typed();
  const isAsConfigured = text === panel.controls.find((each) => each.key === key).text;
  setTyped(isAsConfigured ? others : { ...others, [key]: text }, isDragging);
}

// Abort the running request, send the state after `pause` ms, and show each answer as it arrives.
async function refresh(pause = 0) {
  sessionStorage.setItem("state", JSON.stringify(state));
  request.abort();
  const { signal } = (request = new AbortController());
  [isCurrent, status] = [false, SOLVING];
  render();
  try {
    if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
    const body = JSON.stringify({ page, figure: state.figure, typed: typed() });
    const response = await fetch(address("/"), { method: "POST", body, signal });
    let isOver = false;
    for await (const message of linesOf(response)) {
      signal.throwIfAborted();
      isOver = receive(message);
      render();
    }
    if (!isOver) throw new Error("the answer broke off");
  } catch (error) {
    if (signal.aborted) return;
    status = `No figure, since ${error.message}. The terminal may say more.`;
    render();
  }
}

// Yield each line of a streamed response, parsed as JSON.
async function* linesOf(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}

// Store a message from the server (the panel, a draft or a failure), and return whether it is the last.
function receive(message) {
  if (message.panel) {
    panel = message.panel;
    state.figure = panel.figure;
    const wrongKeys = Object.keys(panel.problems);
    if (wrongKeys.length) status = `A value is wrong: ${wrongKeys.join(", ")}`;
    else if (panel.obstacle) status = OBSTACLE;
    return wrongKeys.length > 0 || Boolean(panel.obstacle);
  }
  draft = message.draft ?? null;
  [isCurrent, status] = [true, draft ? draft.status : message.failure];
  return !draft || draft.isFinal;
}

// Bring the whole page up to date with the state and the server's last answers.
function render() {
  const mistake = panel?.configMistake;
  const stopgap = "Until it is mended, the page keeps the last good config, and offers no scenario.";
  setText("notice", hasEnded ? ENDED : mistake ? `The config has a mistake: ${mistake}\n${stopgap}` : "");
  byId("notice").hidden = !hasEnded && !mistake;
  byId("controls").hidden = byId("baseline").hidden = panel?.figure !== state.figure;
  renderDraft();
  if (panel?.figure === state.figure) renderPanel();
}

// Update the menu of figures, the controls and the picture for comparison.
function renderPanel() {
  const choice = byId("figure");
  if (String([...choice.options].map((each) => [each.value, each.text])) !== String(panel.figures)) {
    choice.replaceChildren(...panel.figures.map(([name, title]) => new Option(title, name)));
  }
  choice.value = state.figure;
  const wanted = JSON.stringify([state.figure, panel.controls.map(shapeOf)]);
  const isFirstShowing = !layout;
  if (wanted !== layout) buildControls(wanted);
  for (const { key, text } of panel.controls) {
    controls.get(key).show(typed()[key] ?? text, text, panel.problems[key] ?? "");
  }
  setText("obstacle", panel.obstacle);
  byId("obstacle").hidden = !panel.obstacle;
  goToNewProblem(isFirstShowing);
  setText("baseline-label", panel.baseline || "Build this figure with Snakemake to compare with it here.");
  byId("baseline-words").hidden = !panel.baseline;
  const query = { figure: state.figure, version: panel.version };
  const source = panel.baseline && address("/baseline", query);
  setPicture("baseline-picture", source, `${title()}. ${panel.baseline}`);
}

// Return what decides a control's elements and place. If it changes, the controls are built again.
function shapeOf({ key, steps, group }) {
  return [key, steps.length, group];
}

// Scroll to a wrong value, once. After a reload, when the user is typing nowhere else, it gets the focus too.
function goToNewProblem(mayTakeFocus) {
  const wrongKeys = Object.keys(panel.problems);
  const key = wrongKeys.find((each) => !keysShownWrong.includes(each));
  keysShownWrong = wrongKeys;
  if (!key) return;
  controls.get(key).element.scrollIntoView({ block: "nearest" });
  if (mayTakeFocus) controls.get(key).main.focus({ preventScroll: true });
}

// Create the present figure's controls, and remember that they were built for the layout `wanted`.
function buildControls(wanted) {
  layout = wanted;
  keysShownWrong = [];
  const control = (each) => new Control(each, (text, isDragging) => change(each.key, text, isDragging));
  controls = new Map(panel.controls.map((each) => [each.key, control(each)]));
  const parts = [];
  let heading = ""; // the first group has none
  for (const { key, group } of panel.controls) {
    if (group !== heading) parts.push(element("h2", {}, group));
    heading = group;
    parts.push(controls.get(key).element);
  }
  byId("groups").replaceChildren(...parts);
}

// Update the draft's picture, status, caption and downloads, and the scenario on offer.
function renderDraft() {
  const values = draft ? `${isCurrent ? "At" : "From before, at"} ${draft.values}.` : "";
  setText("status", hasEnded ? "Ended" : status);
  setText("values", values);
  setText("caption", draft?.caption ?? "");
  setPicture("picture", draft?.picture, `${title()}. ${values}`);
  byId("draft").classList.toggle("outdated", !isCurrent);
  byId("downloads").hidden = !draft || hasEnded;
  for (const kind of draft ? ["pdf", "nc"] : []) {
    byId(kind).href = address("/download", { draft: draft.id, kind });
    byId(kind).download = `${draft.fileName}.${kind}`;
  }
  renderOffer(isCurrent ? draft?.offer : null);
}

// Show the lines that would keep the edit as a scenario, or the command for the scenario that keeps it already.
function renderOffer(offer) {
  byId("offer").hidden = !offer;
  if (byId("scenario").textContent !== offer?.text) setText("copied", "");
  setText("offer-words", offer?.is_kept ? `This is kept as ${offer.name}. To build it, run:` : PASTE);
  setText("scenario", offer?.text ?? "");
}

// Put the offered text on the clipboard. If the browser refuses, select it for the user to copy.
async function copyOffer() {
  try {
    await navigator.clipboard.writeText(byId("scenario").textContent);
    setText("copied", "Copied.");
  } catch {
    getSelection().selectAllChildren(byId("scenario"));
    setText("copied", "The browser would not copy it. It is selected, so press Ctrl-C or ⌘-C.");
  }
}

// Return the title of the chosen figure.
function title() {
  return byId("figure").selectedOptions[0]?.text ?? "";
}

// Set an element's text only if it has changed, since writing it again would drop the user's selection.
function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

// Show the image at `source`, or hide it if there is none. An unchanged image is not loaded again.
function setPicture(id, source, description) {
  const image = byId(id);
  if (image.getAttribute("src") !== source) image.removeAttribute("src");
  if (source && !image.hasAttribute("src")) image.src = source;
  [image.hidden, image.alt] = [!source, description];
}

// Poll the server, to notice when it has ended and to follow an edit of the config or of a study's files.
async function watch() {
  const asked = panel; // a newer panel may come while we wait, and has a version of its own
  const response = await fetch(address("/version", { page })).catch(() => null);
  const version = response?.ok ? await response.text().catch(() => null) : null;
  const isBack = hasEnded && version !== null; // as when a tunnel was down for a while
  hasEnded = version === null;
  if (isBack || (!hasEnded && panel && panel === asked && version !== panel.version)) {
    if (panel) panel.version = version;
    refresh();
  }
  render();
  setTimeout(watch, WATCH_MS);
}

byId("figure").addEventListener("change", (event) => {
  [state.figure, draft] = [event.target.value, null];
  refresh();
});
byId("reset").addEventListener("click", () => {
  layout = "reset"; // new controls, so that half-typed text and an opened field go too
  setTyped({});
});
byId("copy").addEventListener("click", copyOffer);
// A browser may keep a page that was left alive, and its request would keep the server working.
addEventListener("pagehide", () => {
  request.abort();
  navigator.sendBeacon(address("/closed", { page }));
});
addEventListener("pageshow", () => refresh());
setTimeout(watch, WATCH_MS);
