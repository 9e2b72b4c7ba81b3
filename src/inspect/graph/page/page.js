// Runs in the browser. Text from the documents reaches the page only as text nodes.
const byId = (id) => document.getElementById(id);
const [canvas, scene, panel, search] = ['canvas', 'scene', 'panel', 'search'].map(byId);
const boxes = [...scene.querySelectorAll('.bean')];
const beans = JSON.parse(byId('data').textContent).map((bean, place) => ({ ...bean, box: boxes[place] }));
const named = new Map(beans.map((bean) => [bean.name, bean]));
const arrows = [...scene.querySelectorAll('.arrow')].map((part) => ({
  part,
  ends: [beans[part.dataset.from], beans[part.dataset.to]],
}));
let selected;

// Pan and zoom

const MARGIN = 28;
const READABLE = 0.75;
const whole = { x: 0, y: 0, width: Number(canvas.dataset.width), height: Number(canvas.dataset.height) };
let view = { x: 0, y: 0, scale: 1 };

function setView(next) {
  view = next;
  scene.setAttribute('transform', `translate(${view.x} ${view.y}) scale(${view.scale})`);
}

function scaleFor({ width, height }) {
  const room = (length) => Math.max(length - 2 * MARGIN, MARGIN);
  return Math.min(1.25, room(canvas.clientWidth) / width, room(canvas.clientHeight) / height);
}

function centreOn({ x, y, width, height }, scale) {
  const left = canvas.clientWidth / 2 - (x + width / 2) * scale;
  setView({ x: left, y: canvas.clientHeight / 2 - (y + height / 2) * scale, scale });
}

function fit(area = whole) {
  centreOn(area, scaleFor(area));
}

function zoom(factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) {
  const scale = Math.min(3, Math.max(scaleFor(whole) / 2, view.scale * factor));
  const change = scale / view.scale;
  setView({ x: x - (x - view.x) * change, y: y - (y - view.y) * change, scale });
}

function pan(x, y) {
  setView({ ...view, x: view.x + x, y: view.y + y });
}

function areaOf(some) {
  const corners = some.flatMap(({ box }) => {
    const { e: x, f: y } = box.transform.baseVal[0].matrix;
    const { width, height } = box.querySelector('.box').getBBox();
    return [
      { x, y },
      { x: x + width, y: y + height },
    ];
  });
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

function isInView({ x, y, width, height }) {
  const [left, top] = [view.x + x * view.scale, view.y + y * view.scale];
  const fits =
    left + width * view.scale <= canvas.clientWidth && top + height * view.scale <= canvas.clientHeight;
  return left >= 0 && top >= 0 && fits;
}

/** Shows a bean at a size that can be read, with its company where that fits too. */
function reveal(bean, company = []) {
  const [own, all] = [areaOf([bean]), areaOf([bean, ...company])];
  const hasRoom = scaleFor(all) >= READABLE;
  if (view.scale >= READABLE && isInView(hasRoom ? all : own)) return;
  if (hasRoom) centreOn(all, Math.min(1, scaleFor(all)));
  else centreOn(own, Math.max(view.scale, READABLE));
}

// The panel

function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children.filter(Boolean));
  return node;
}

function button(className, text, action) {
  const node = element('button', className, text);
  node.addEventListener('click', action);
  return node;
}

function beanLink(name, text = name) {
  return named.has(name) ? button('link', text, () => open(named.get(name))) : element('code', '', text);
}

function beanRow(name, about) {
  return element('li', 'row', beanLink(name), element('span', 'aside', about));
}

function entryRow({ label, value, bean, place, notes = [], children = [] }) {
  const line = [element('span', 'label', label), beanLink(bean, value), element('span', 'aside', place)];
  return element(
    'li',
    '',
    element('div', 'row', ...line),
    ...notes.map((note) => element('div', 'note', note)),
    children.length > 0 && element('ul', '', ...children.map(entryRow)),
  );
}

function section(title, rows) {
  return [
    element('h3', '', title),
    rows.length > 0 ? element('ul', '', ...rows) : element('p', 'note', 'None'),
  ];
}

function details({ name, type, scope, colour, place, problems, definition, dependencies, dependants }) {
  const chip = element('span', 'scope', scope);
  chip.style.setProperty('--scope', colour);
  const rows = (uses) => uses.map(({ bean, how }) => beanRow(bean, how));
  return [
    element('h2', '', name),
    element('p', 'row', element('code', '', type), chip, element('span', 'aside', place)),
    ...problems.map(({ severity, message }) => element('p', `problem ${severity}`, message)),
    ...section('Definition', definition.map(entryRow)),
    ...section(`Dependencies (${dependencies.length})`, rows(dependencies)),
    ...section(`Dependants (${dependants.length})`, rows(dependants)),
  ];
}

function results(found) {
  const rows = found.map(({ name, type }) => beanRow(name, type));
  return [
    element('h2', '', `${found.length || 'No'} ${found.length === 1 ? 'match' : 'matches'}`),
    element('ul', '', ...rows),
  ];
}

// Selection and search

/** The beans with every word in a name, the type or the scope. The closest names come first. */
function matches() {
  const query = search.value.trim().toLowerCase();
  if (query === '') return undefined;
  const textOf = ({ name, aliases, type, scope }) => [name, ...aliases, type, scope].join(' ').toLowerCase();
  const rank = ({ name }) =>
    name.toLowerCase() === query ? 0 : name.toLowerCase().startsWith(query) ? 1 : 2;
  return beans
    .filter((bean) => query.split(/\s+/).every((word) => textOf(bean).includes(word)))
    .sort((a, b) => rank(a) - rank(b));
}

function companyOf(bean, selector = '*') {
  const touching = arrows.filter(({ part, ends }) => ends.includes(bean) && part.matches(selector));
  return [bean, ...touching.flatMap(({ ends }) => ends)];
}

function show(bean) {
  selected = bean;
  const found = bean ? undefined : matches();
  const lit = new Set(bean ? companyOf(bean) : found);
  for (const each of beans) {
    each.box.classList.toggle('lit', lit.has(each));
    each.box.classList.toggle('match', !bean && lit.has(each));
    each.box.classList.toggle('selected', each === bean);
  }
  for (const { part, ends } of arrows) part.classList.toggle('lit', ends.includes(bean));
  panel.hidden = !bean && !found;
  scene.classList.toggle('narrowed', !panel.hidden);
  const close = Object.assign(button('close', '✕', dismiss), { ariaLabel: 'Close' });
  panel.replaceChildren(close, ...(bean ? details(bean) : results(found ?? [])));
  panel.scrollTop = 0;
}

function open(bean) {
  const hadFocus = panel.contains(document.activeElement);
  show(bean);
  reveal(bean, companyOf(bean, ':not(.to-hub)'));
  if (hadFocus) panel.focus();
}

/** Closes the details, or else ends the search. */
function dismiss() {
  if (!selected) search.value = '';
  if (panel.contains(document.activeElement)) (selected?.box ?? search).focus();
  show(undefined);
}

/** The nearest bean in a direction, where straying to the side counts more. */
function neighbour(bean, [right, down]) {
  const centreOf = (each) => {
    const { x, y, width, height } = areaOf([each]);
    return { x: x + width / 2, y: y + height / 2 };
  };
  const start = centreOf(bean);
  const distances = beans.map((other) => {
    const { x, y } = centreOf(other);
    const ahead = (x - start.x) * right + (y - start.y) * down;
    const aside = Math.abs((x - start.x) * down + (y - start.y) * right);
    return ahead > 20 ? ahead + 3 * aside : Infinity;
  });
  const least = Math.min(...distances);
  return least === Infinity ? bean : beans[distances.indexOf(least)];
}

// Input

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const beanAt = (target) => beans[boxes.indexOf(target.closest('.bean'))];
const pointers = new Map();
let travelled = 0;

function zoomAt(factor, { clientX, clientY }) {
  const { left, top } = canvas.getBoundingClientRect();
  zoom(factor, clientX - left, clientY - top);
}

canvas.addEventListener('pointerdown', (event) => {
  if (event.button === 0) pointers.set(event.pointerId, event);
  travelled = 0;
});
addEventListener('pointermove', (event) => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  const other = [...pointers.values()].find((pointer) => pointer !== before);
  const distance = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  if (other) zoomAt(distance(event, other) / (distance(before, other) || 1), other);
  else pan(event.clientX - before.clientX, event.clientY - before.clientY);
  travelled += distance(event, before);
  pointers.set(event.pointerId, event);
});
for (const type of ['pointerup', 'pointercancel'])
  addEventListener(type, (event) => pointers.delete(event.pointerId));
canvas.addEventListener('click', ({ target }) => {
  if (travelled > 5) return;
  if (beanAt(target)) open(beanAt(target));
  else show(undefined);
});
canvas.addEventListener('wheel', (event) => {
  event.preventDefault();
  // A pinch on a touchpad arrives as small steps with the control key.
  zoomAt(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / (event.ctrlKey ? 100 : 200)), event);
});
// One bean at a time is a stop for the Tab key, so that the panel is never far.
document.addEventListener('focusin', ({ target }) => {
  if (!beanAt(target)) return;
  for (const box of boxes) box.tabIndex = box === target ? 0 : -1;
  if (target.matches(':focus-visible')) reveal(beanAt(target));
});

search.addEventListener('input', () => {
  show(undefined);
  const found = matches();
  fit(found?.length > 0 ? areaOf(found) : whole);
});
search.addEventListener('keydown', ({ key }) => {
  const best = key === 'Enter' ? matches()?.[0] : undefined;
  if (!best) return;
  open(best);
  best.box.focus();
});

const COMMANDS = {
  '/': () => search.focus(),
  '+': () => zoom(1.3),
  '=': () => zoom(1.3),
  '-': () => zoom(1 / 1.3),
  0: () => fit(),
};
document.addEventListener('keydown', (event) => {
  const { key, target, shiftKey } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const bean = beanAt(target);
  const direction = panel.contains(target) ? undefined : DIRECTIONS[key];
  if (key === 'Escape') dismiss();
  else if (target === search) return;
  else if (key in COMMANDS) COMMANDS[key]();
  else if (bean && (key === 'Enter' || key === ' ')) open(bean);
  else if (direction && bean && !shiftKey) neighbour(bean, direction).box.focus();
  else if (direction) pan(-80 * direction[0], -80 * direction[1]);
  else return;
  event.preventDefault();
});

byId('zoom-in').addEventListener('click', COMMANDS['+']);
byId('zoom-out').addEventListener('click', COMMANDS['-']);
byId('fit').addEventListener('click', COMMANDS[0]);
byId('theme').addEventListener('click', () => {
  const { dataset } = document.documentElement;
  const current = dataset.theme ?? (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');
  dataset.theme = current === 'dark' ? 'light' : 'dark';
});

if (boxes.length > 0) boxes[0].tabIndex = 0;
fit();
