const element = (id) => document.getElementById(id);

let projects = [];
let project;
let socket;
let latestRead = 0;

async function api(method, path, body) {
  const headers = body && { 'Content-Type': 'application/json' };
  const response = await fetch(`/api${path}`, { method, headers, body: JSON.stringify(body) });
  if (response.ok) return response.status === 204 ? undefined : response.json();
  if (response.status === 401) showSignIn();
  const problem = await response.json().catch(() => ({}));
  throw new Error(problem.errors?.[0].message ?? problem.detail ?? problem.title ?? 'The server cannot be reached.');
}

const showError = (error) => (element('error').textContent = error.message);

/** Makes a listener for what the user does. It shows the error of its work in place of the one before. */
const reporting = (work) => (event) => {
  event?.preventDefault();
  element('error').textContent = '';
  work(event?.target).catch(showError);
};

function showSignIn() {
  socket?.close();
  socket = undefined;
  element('connection').textContent = '';
  element('sign-in').hidden = false;
  element('board').hidden = element('project').hidden = true;
}

async function showBoard() {
  projects = await api('GET', '/projects');
  element('sign-in').hidden = true;
  if (projects.length === 0) throw new Error('You are in no project yet.');
  element('project').replaceChildren(...projects.map((each) => new Option(`${each.organisation}: ${each.name}`)));
  element('board').hidden = element('project').hidden = false;
  watchProject();
}

function watchProject() {
  project = projects[element('project').selectedIndex];
  element('new-task').hidden = project.role === 'viewer';
  socket?.close();
  const own = (socket = new WebSocket(`${location.origin.replace('http', 'ws')}/api/projects/${project.id}/live`));
  // An event can be lost, or overtake another. So each one only says that it is time to read the list again.
  own.onmessage = () => {
    readTasks().catch(showError);
    element('connection').textContent = 'Live';
  };
  own.onclose = () => {
    if (own !== socket) return;
    element('connection').textContent = 'Reconnecting…';
    // A browser does not say why a socket was refused, but this request shows whether the session has ended.
    readTasks().catch(() => {});
    setTimeout(() => own === socket && watchProject(), 500 + Math.random() * 2000);
  };
}

async function readTasks() {
  const read = ++latestRead;
  const tasks = await api('GET', `/projects/${project.id}/tasks`);
  if (read !== latestRead) return;
  for (const status of ['todo', 'doing', 'done']) {
    element(status).replaceChildren(...tasks.filter((task) => task.status === status).map(cardOf));
  }
}

function cardOf(task) {
  const card = element('card').content.cloneNode(true);
  const [title, status, remove] = card.querySelectorAll('p, select, button');
  const path = `/projects/${task.projectId}/tasks/${task.id}`;
  // With textContent, what a user has written can never become markup.
  title.textContent = task.title;
  status.value = task.status;
  status.disabled = remove.hidden = project.role === 'viewer';
  status.onchange = reporting(() => api('PATCH', path, { status: status.value }).then(readTasks));
  remove.onclick = reporting(() => api('DELETE', path).then(readTasks));
  return card;
}

element('project').onchange = watchProject;
element('sign-in').onsubmit = reporting(async (form) => {
  await api('POST', '/sessions', Object.fromEntries(new FormData(form)));
  form.reset();
  await showBoard();
});
element('new-task').onsubmit = reporting(async (form) => {
  await api('POST', `/projects/${project.id}/tasks`, Object.fromEntries(new FormData(form)));
  form.reset();
  await readTasks();
});
reporting(showBoard)();
