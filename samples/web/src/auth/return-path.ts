/** One slash, then no second one. Browsers read a backslash as a slash, and drop tabs and line breaks. */
const LOCAL_PATH = /^\/(?!\/)[^\\\s]*$/;

/** Where to go after login. Anyone can put `next` in a link, so it counts only if it stays on this site. */
export function returnPath(next: unknown): string {
  return typeof next === 'string' && LOCAL_PATH.test(next) ? next : '/';
}

export function loginUrl(next: unknown): string {
  const path = returnPath(next);
  return path === '/' ? '/login' : `/login?${new URLSearchParams({ next: path })}`;
}
