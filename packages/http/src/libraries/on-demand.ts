/** Many apps never need these, and together they would double the time that the framework takes to load. */
function onFirstUse<Library>(load: () => Library): () => Library {
  let library: Library | undefined;
  return () => (library ??= load());
}

export const libraries = {
  accepts: onFirstUse<typeof import('accepts')>(() => require('accepts')),
  contentDisposition: onFirstUse<typeof import('content-disposition')>(() => require('content-disposition')),
  contentType: onFirstUse<typeof import('content-type')>(() => require('content-type')),
  cookie: onFirstUse<typeof import('cookie')>(() => require('cookie')),
  cookieSignature: onFirstUse<typeof import('cookie-signature')>(() => require('cookie-signature')),
  encodeUrl: onFirstUse<(url: string) => string>(() => require('encodeurl')),
  escapeHtml: onFirstUse<(text: string) => string>(() => require('escape-html')),
  etag: onFirstUse<typeof import('etag')>(() => require('etag')),
  fresh: onFirstUse<typeof import('fresh')>(() => require('fresh')),
  mimeTypes: onFirstUse<typeof import('mime-types')>(() => require('mime-types')),
  ms: onFirstUse<typeof import('ms')>(() => require('ms')),
  proxyAddr: onFirstUse<typeof import('proxy-addr')>(() => require('proxy-addr')),
  rangeParser: onFirstUse<typeof import('range-parser')>(() => require('range-parser')),
  send: onFirstUse<typeof import('send')>(() => require('send')),
  typeIs: onFirstUse<typeof import('type-is')>(() => require('type-is')),
  vary: onFirstUse<typeof import('vary')>(() => require('vary')),
};
