"use strict";
// People's text reaches the page only through textContent. A team is drawn when it is first opened.
const byId = (id) => document.getElementById(id);
const tree = byId("tree"), search = byId("search"), changesOnly = byId("changes");
const teams = JSON.parse(byId("teams").textContent);
const words = JSON.parse(document.body.dataset.words);
const review = byId("review"), tableRows = [...document.querySelectorAll("tbody tr")];
// How many rows a view opens by itself, how many members a team shows at a time, and how many top teams an overview opens.
const OPEN_ROWS = 400, PAGE = 200, FEW_ROOTS = 3;

// Width, case, spaces, accents and the kind of kana make no difference to a search.
const fold = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f\s]/g, "").normalize("NFC").toLowerCase()
  .replace(/[\u3041-\u3096]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + 0x60));
const index = (...texts) => texts.map((text) => fold(text ?? "")).join("\n");
const markTexts = (thing) => (thing.marks ?? []).map((mark) => mark.text);
const number = (n) => n.toLocaleString("en");
// say fills in {1} and {2}. plural takes the form for one, and that for any other number.
const say = (text, ...values) => text.replace(/\{(\d)\}/g, (_, n) => values[n - 1]);
const plural = (n, forms) => say(forms[n === 1 ? 0 : 1], number(n));
const searchTerms = () => search.value.split(/\s+/).map(fold).filter(Boolean);

// While the page is printed, this holds what to put back afterwards.
let printing = null;

const roots = [];
for (const team of teams) {
  team.children = [];
  team.members ??= [];
  (teams[team.parent]?.children ?? roots).push(team);
}

// filter works out what each team shows. A word may match the member or their team, and a team that matches keeps its sub-teams.
function filter() {
  const terms = searchTerms();
  const wanted = (thing) => !changesOnly?.checked || thing.marks;
  const people = new Set();
  let teamsFound = 0;
  for (const team of teams) {
    team.index ??= index(team.name, ...markTexts(team));
    const rest = terms.filter((word) => !team.index.includes(word));
    team.inMatch = rest.length === 0 || teams[team.parent]?.inMatch;
    team.found = rest.length === 0 && wanted(team);
    team.shown = team.members.filter((member) => wanted(member) && (team.inMatch || rest.every((word) =>
      (member.index ??= index(member.name, member.reading, member.email, member.details, ...markTexts(member))).includes(word))));
    team.visible = team.shown.length > 0 || (team.inMatch && wanted(team));
    team.changesBelow = false;
    team.shown.forEach((member) => people.add(member.id));
    if (team.found && !team.heading) teamsFound++;
  }
  for (const team of [...teams].reverse()) {
    const parent = teams[team.parent];
    team.changesBelow ||= team.members.some((member) => member.marks);
    if (!parent) continue;
    parent.visible ||= team.visible;
    parent.changesBelow ||= team.changesBelow || Boolean(team.marks);
  }
  const filtered = terms.length > 0 || Boolean(changesOnly?.checked);
  byId("status").textContent = filtered ? say(words.found, plural(people.size, words.members), plural(teamsFound, words.teams)) : "";
  return filtered;
}

// filterTable hides the changes that the search does not find, and says so, since the page may be printed for approval.
const rowIndexes = [];
function filterTable() {
  if (tableRows.length === 0) return;
  const terms = searchTerms();
  tableRows.forEach((row, i) => {
    row.hidden = !terms.every((word) => (rowIndexes[i] ??= index(row.dataset.reading, ...[...row.cells].map((cell) => cell.textContent))).includes(word));
  });
  const shown = tableRows.filter((row) => !row.hidden).length, notice = byId("rows-found");
  notice.hidden = shown === tableRows.length;
  notice.textContent = say(words.rowsFound, number(shown), number(tableRows.length));
}

// openSome opens teams from the top until the view is full. A large chart starts as an overview.
function openSome(filtered) {
  const size = (team) => Math.min(team.shown.length, PAGE) + team.children.filter((child) => child.visible).length;
  const overview = !filtered && teams.reduce((sum, team) => sum + size(team), 0) > OPEN_ROWS;
  let rows = 0;
  for (const team of teams) {
    const parent = teams[team.parent];
    team.open = team.visible && rows <= OPEN_ROWS && (overview ? !parent && !team.heading && roots.length <= FEW_ROOTS : !parent || parent.open);
    if (team.open) rows += size(team);
  }
}

function add(parent, tag, className, text) {
  const element = parent.appendChild(document.createElement(tag));
  if (className) element.className = className;
  if (text) element.textContent = text;
  return element;
}

function drawMarks(parent, thing) {
  for (const mark of thing.marks ?? []) add(parent, "span", `mark ${mark.change}`, mark.text);
}

function drawMember(list, member) {
  const card = add(list, "li", [member.marks?.[0].change, member.vacated && "vacated"].filter(Boolean).join(" "));
  add(card, "span", "name", member.name);
  if (member.reading) add(card, "span", "reading quiet", member.reading);
  const role = [member.manager && words.manager, member.details].filter(Boolean).join(" · ");
  if (role) add(card, "div", "role", role);
  const address = add(card, "div", "address quiet");
  for (const part of member.email?.split(/(?=@)/) ?? []) add(address, "span", "", part);
  drawMarks(card, member);
}

function drawMembers(parent, members) {
  const list = add(parent, "ul"), more = add(parent, "button");
  const next = () => {
    members.slice(list.childElementCount, printing ? undefined : list.childElementCount + PAGE).forEach((member) => drawMember(list, member));
    const left = members.length - list.childElementCount;
    more.textContent = say(words.showMore, number(left));
    if (left > 0) return;
    if (document.activeElement === more) parent.previousElementSibling.focus({ preventScroll: true });
    more.remove();
  };
  more.addEventListener("click", next);
  next();
}

function drawTeam(parent, team) {
  if (!team.visible) return;
  const details = add(parent, "details", team.heading ? "heading" : team.marks?.[0].change);
  const summary = add(details, "summary");
  add(summary, "span", "name", team.name);
  add(summary, "span", "quiet", plural(team.total, words.members) + (team.hidden ? ` · ${words.hidden}` : ""));
  drawMarks(summary, team);
  const fill = () => {
    if (!details.open || details.childElementCount > 1) return;
    const inside = add(details, "div", "inside");
    if (team.shown.length > 0) drawMembers(inside, team.shown);
    for (const child of team.children) drawTeam(inside, child);
  };
  if (team.changesBelow) add(summary, "span", "below quiet", words.changesInside);
  details.open = team.open || Boolean(printing);
  details.addEventListener("toggle", fill);
  fill();
}

function draw() {
  const fragment = document.createDocumentFragment();
  for (const team of roots) drawTeam(fragment, team);
  if (!fragment.hasChildNodes()) add(fragment, "p", "quiet", teams.length > 0 ? words.noMatch : words.noTeams);
  tree.replaceChildren(fragment);
}

function refresh() {
  filterTable();
  openSome(filter());
  draw();
}

function openAll(open) {
  for (const team of teams) team.open = open;
  draw();
}

// Half-composed Japanese or Korean would blank the page between keys.
search.addEventListener("input", (event) => event.isComposing || refresh());
search.addEventListener("compositionend", refresh);
changesOnly?.addEventListener("change", refresh);
byId("expand").addEventListener("click", () => openAll(true));
byId("collapse").addEventListener("click", () => openAll(false));

// Paper cannot be unfolded, so a print has all that the search and "Changes only" let through.
addEventListener("beforeprint", () => {
  printing ??= { nodes: [...tree.childNodes], reviewOpen: review?.open };
  if (review) review.open = true;
  byId("printed-status").textContent = [changesOnly?.checked && changesOnly.parentElement.textContent, search.value, byId("status").textContent].filter(Boolean).join(" · ");
  draw();
});
addEventListener("afterprint", () => {
  if (!printing) return;
  tree.replaceChildren(...printing.nodes);
  if (review) review.open = printing.reviewOpen;
  byId("printed-status").textContent = "";
  printing = null;
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const at = event.target, details = at.parentElement;
  const step = (by) => {
    const rows = [search, ...[...tree.querySelectorAll("summary")].filter((row) => !row.parentElement.parentElement.closest("details:not([open])"))];
    rows[rows.indexOf(at) + by]?.focus();
  };
  const keys = at === search ? { ArrowDown: () => step(1) } : { "/": () => { search.focus(); search.select(); } };
  if (at.matches("#tree summary")) Object.assign(keys, {
    ArrowDown: () => step(1),
    ArrowUp: () => step(-1),
    ArrowRight: () => { details.open = true; },
    ArrowLeft: () => details.open ? (details.open = false) : details.parentElement.closest("details")?.firstElementChild.focus(),
  });
  if (!keys[event.key]) return;
  event.preventDefault();
  keys[event.key]();
});

refresh();
