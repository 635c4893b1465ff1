import { allLines, failure, oneLine } from './screens.js';

async function screenAt(path) {
  if (path === '/board/') return allLines();
  const [, id] = /^\/board\/lines\/(\d+)$/.exec(path) ?? [];
  if (id) return oneLine(id);
  throw new Error('The board has no such page.');
}

async function show() {
  const path = location.pathname;
  const screen = await screenAt(path).catch(failure);
  // The user may have moved on while this one was loading.
  if (path === location.pathname) document.querySelector('main').replaceChildren(...screen);
}

document.addEventListener('click', (event) => {
  const link = event.target.closest('a[href^="/board/"]');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  history.pushState(null, '', link.href);
  show();
});
window.addEventListener('popstate', show);
show();
