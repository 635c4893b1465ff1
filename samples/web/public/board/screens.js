import { api } from './api.js';

/** Strings become text nodes, so nothing that a user wrote is ever read as HTML. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const nameOf = (line) => [element('span', { className: 'number' }, line.id), ` ${line.name}`];

export async function allLines() {
  const cards = (await api('GET', '/lines')).map((line) =>
    element(
      'a',
      { className: 'card', href: `/board/lines/${line.id}` },
      element('h2', {}, ...nameOf(line)),
      element('p', { className: line.notice && 'notice' }, line.notice || 'Running as planned.'),
    ),
  );
  return [
    element('h1', {}, 'Line board'),
    element('p', { className: 'lead' }, 'Choose a line to see its stops, or to post a notice.'),
    element('div', { className: 'cards' }, ...cards),
  ];
}

export async function oneLine(id) {
  const line = await api('GET', `/lines/${id}`);
  const stops = element('ol', { className: 'card stops' }, ...line.stops.map((stop) => element('li', {}, stop)));
  return [
    element('h1', {}, ...nameOf(line)),
    element('p', { className: 'lead' }, `A tram every ${line.everyMinutes} minutes.`),
    element('div', { className: 'cards' }, stops, noticeForm(line)),
  ];
}

function noticeForm(line) {
  const input = element('input', { value: line.notice });
  const outcome = element('p', { role: 'status' }, 'Leave it empty while the line runs as planned.');
  async function onsubmit(event) {
    event.preventDefault();
    outcome.textContent = await api('PATCH', `/lines/${line.id}`, { notice: input.value }).then(
      () => 'Saved.',
      (error) => error.message,
    );
  }
  const label = element('label', {}, 'Service notice', input);
  return element('form', { className: 'card', onsubmit }, label, element('button', {}, 'Save'), outcome);
}

export function failure(error) {
  return [element('p', { className: 'message error', role: 'alert' }, error.message)];
}
