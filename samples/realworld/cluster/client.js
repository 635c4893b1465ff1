const { once } = require('node:events');
const { request } = require('node:http');
const { text } = require('node:stream/consumers');

/** Starts a request to nginx or an instance, from the loopback address `from`. It is never tried again. */
function begin({ port }, method, path, { from, token, headers }) {
  const req = request({
    host: '127.0.0.1',
    port,
    method,
    path,
    localAddress: from,
    agent: false,
    signal: AbortSignal.timeout(60_000),
    headers: { 'content-type': 'application/json', ...(token && { authorization: `Token ${token}` }), ...headers },
  });
  const answer = once(req, 'response')
    .then(async ([res]) => ({ status: res.statusCode, text: await text(res) }))
    .catch((error) => ({ status: error.code, text: error.message }));
  return { req, answer };
}

/** Resolves to `{ status, text }`. Without an answer, `status` is the error's code. */
function send(target, method, path, { body, ...options } = {}) {
  const { req, answer } = begin(target, method, path, options);
  req.end(JSON.stringify(body));
  return answer;
}

/** Resolves once the server has the request's headers, to a function that sends the body. */
async function sendHeaders(target, method, path, options) {
  const { req, answer } = begin(target, method, path, { ...options, headers: { expect: '100-continue' } });
  await once(req, 'continue');
  return (body) => {
    req.end(JSON.stringify(body));
    return answer;
  };
}

module.exports = { send, sendHeaders };
