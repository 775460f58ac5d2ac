// The form of the live page. It needs viewer.js, EXAMPLES and START before it.

const byId = (id) => document.getElementById(id);
const viewer = new Viewer(byId("viewer"));
const forms = [...document.querySelectorAll("form[data-family]")];
const state = { form: null, asked: 0, waiting: 0, behind: false, fresh: true, refusedScene: null };

const filled = (form) => Object.fromEntries([...new FormData(form)].filter(([, value]) => value.trim()));
const request = (more) => JSON.stringify({
  design: { family: state.form.dataset.family, ...filled(state.form) },
  options: filled(byId("options")),
  ...more,
});
const fields = () => [state.form, byId("options")].flatMap((form) => [...form.querySelectorAll(".field")]);

/** Posts a body. A refusal is thrown as an object with a message and the keys at fault. */
async function post(route, body) {
  const response = await fetch(`/api/${route}`, { method: "POST", body }).catch(() => {
    throw { message: "The server does not answer. Start `toothform serve` again." };
  });
  if (response.ok && !response.headers.has("Toothform-Refused")) return response;
  const json = response.headers.get("Content-Type") === "application/json";
  throw json ? await response.json() : { message: await response.text() };
}

function open(design) {
  state.form = forms.find((form) => form.dataset.family === design.family);
  for (const form of forms) form.hidden = form !== state.form;
  for (const tab of document.querySelectorAll("nav button")) {
    tab.setAttribute("aria-pressed", tab.dataset.family === design.family);
  }
  for (const control of state.form.elements) {
    control.value = design[control.name] ?? "";
    if (control.selectedIndex === -1) control.selectedIndex = 0;
  }
  state.form.dataset.opened = "yes";
  state.fresh = true;
  state.changed = null;
  check();
}

/** Asks for the verdict. Only the answer to the newest question is shown. */
async function check() {
  const ticket = ++state.asked;
  state.behind = state.waiting >= 2;
  if (state.behind) return;
  state.waiting++;
  const slow = setTimeout(() => { byId("status").textContent = "Solving…"; }, 300);
  const answer = await post("check", request()).then((response) => response.json()).catch((fault) => ({ fault }));
  clearTimeout(slow);
  state.waiting--;
  if (state.behind) check();
  if (ticket !== state.asked) return;
  byId("status").textContent = "";
  if (answer.fault) showFault(answer.fault);
  else showAnswer(answer);
}

function showAnswer({ passed, refusals, resolved, parts, scene, html }) {
  for (const [id, markup] of Object.entries(html)) byId(id).innerHTML = markup;
  showRefusals(refusals.map(({ message, keys }) => ({ message, keys: state.changed ? [state.changed] : keys })));
  for (const field of fields()) {
    const input = field.querySelector("input[data-default='']:not([placeholder='required'])");
    if (!input) continue;
    const value = input.value.trim() ? undefined : resolved[input.name];
    input.placeholder = typeof value === "number" ? +value.toPrecision(6) : "";
    field.classList.toggle("solved", value !== undefined);
  }
  const part = byId("part").value;
  const choices = [...parts, "all parts"].map((name) => new Option(name, name, false, name === part));
  if (parts.length) byId("part").replaceChildren(...choices);
  const draw = scene && (passed || state.fresh);
  if (draw) viewer.show(scene, { reset: state.fresh });
  if (draw) state.fresh = false;
  settle({ passed, current: draw, scene, answered: true });
}

function showFault(fault) {
  const banner = document.createElement("div");
  banner.className = "verdict refused";
  banner.setAttribute("role", "status");
  banner.append(Object.assign(document.createElement("strong"), { textContent: fault.message.replaceAll("`", "") }));
  byId("verdict").replaceChildren(banner);
  showRefusals([fault]);
  settle({ passed: false, current: false, scene: null, answered: false });
}

function settle({ passed, current, scene, answered }) {
  state.refusedScene = scene;
  byId("stale").hidden = current || !viewer.scene;
  byId("collision").hidden = !scene;
  byId("solids").disabled = !passed;
  byId("download").disabled = !answered;
  for (const id of ["side", "details"]) byId(id).classList.toggle("outdated", !answered);
}

/** Puts a refusal at the field last changed if it names that or none, else at the first it names. */
function showRefusals(refusals) {
  const all = new Map(fields().map((field) => [field.dataset.key, field]));
  const texts = new Map();
  for (const { message, keys } of refusals) {
    const named = keys?.filter((key) => all.has(key));
    const blamed = named && (named.includes(state.changed) ? state.changed : (named[0] ?? state.changed));
    if (blamed && !texts.has(blamed)) texts.set(blamed, message.replaceAll("`", ""));
  }
  for (const [key, field] of all) {
    field.classList.toggle("refused", texts.has(key));
    field.querySelector(".refusal").textContent = texts.get(key) ?? "";
    if (texts.has(key)) field.closest("details").open = true;
  }
}

async function busy(message, work) {
  byId("status").textContent = message;
  byId("status").textContent = await work().then(() => "", (fault) => fault.message.replaceAll("`", ""));
}

const download = (more) => busy("Making the files…", async () => {
  const response = await post("download", request(more));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await response.blob());
  link.download = response.headers.get("Content-Disposition").split('"')[1];
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
});

for (const form of [...forms, byId("options")]) {
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", (event) => { state.changed = event.target.name; check(); });
  form.addEventListener("focusin", (event) => {
    for (const label of form.querySelectorAll("g")) label.classList.toggle("active", label.dataset.key === event.target.name);
  });
}
for (const label of document.querySelectorAll(".sketch g")) {
  label.addEventListener("click", () => {
    const control = state.form.elements[label.dataset.key];
    control.closest("details").open = true;
    control.focus();
  });
}
for (const tab of document.querySelectorAll("nav button")) {
  tab.addEventListener("click", () => {
    const { family } = tab.dataset, form = forms.find((each) => each.dataset.family === family);
    open(form.dataset.opened ? { family, ...filled(form) } : Object.values(EXAMPLES).find((each) => each.family === family));
  });
}
byId("example").addEventListener("change", ({ target }) => {
  open(EXAMPLES[target.value]);
  target.value = "";
});
byId("open").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", async ({ target }) => {
  await post("load", target.files[0]).then(async (response) => open(await response.json()), ({ message }) => showFault({ message }));
  target.value = "";
});
byId("save").addEventListener("click", () => download({ format: "toml" }));
byId("download").addEventListener("click", () => download({ format: byId("format").value, part: byId("part").value }));
byId("collision").addEventListener("click", () => {
  viewer.show(state.refusedScene, { reset: true });
  byId("stale").hidden = true;
});
byId("solids").addEventListener("click", () => busy("Making and checking the solids…", async () => {
  const { page, verdict } = await (await post("solids", request())).json();
  byId("dialog").querySelector("span").textContent = verdict;
  byId("dialog").showModal();
  byId("dialog").querySelector("iframe").srcdoc = page;
}));
byId("dialog").addEventListener("close", () => { byId("dialog").querySelector("iframe").srcdoc = ""; });

open(START);
