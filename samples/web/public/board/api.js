/** Calls the JSON API. Without a session it leaves for the login form, which leads back to this URL. */
export async function api(method, path, body) {
  const response = await fetch(`/api${path}`, {
    method,
    headers: body && { 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
  });
  if (response.status === 401) location.replace(`/login?${new URLSearchParams({ next: location.pathname })}`);
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.errors?.[0].message ?? answer.detail ?? answer.title);
  return answer;
}
