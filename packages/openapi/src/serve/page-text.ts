/** A file of its own, since a strict Content-Security-Policy forbids inline scripts. */
export const START_SCRIPT = `SwaggerUIBundle({
  dom_id: '#docs',
  url: new URL('../openapi.json', document.currentScript.src).pathname,
  oauth2RedirectUrl: new URL('oauth2-redirect.html', document.currentScript.src).href,
  deepLinking: true,
  tryItOutEnabled: true,
  validatorUrl: null,
});
`;

/** `base` leads from the page's URL to the folder that holds `openapi.json`. */
export function docsPage(title: string, base: string): string {
  return `${opening(title)}
<link rel="icon" href="${base}docs/favicon-32x32.png">
<link rel="stylesheet" href="${base}docs/swagger-ui.css">
<div id="docs"></div>
<noscript>This page needs JavaScript. The API is described in <a href="${base}openapi.json">openapi.json</a>.</noscript>
<script src="${base}docs/swagger-ui-bundle.js"></script>
<script src="${base}docs/start.js"></script>
`;
}

/** Stands in for the page while its package is missing. */
export function installPage(title: string, base: string): string {
  return `${opening(title)}
<h1>${escapeHtml(title)}</h1>
<p>This page needs a package that is not installed. Run this in the app's folder, and restart the app:</p>
<pre>npm install swagger-ui-dist</pre>
<p>If the app is a bundle, copy that package's folder, <code>swagger-ui-dist</code>, beside it.</p>
<p><a href="${base}openapi.json">openapi.json</a> works without it.
To leave this page out, give <code>openapi()</code> the option <code>page: false</code>.</p>
`;
}

function opening(title: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>`;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
