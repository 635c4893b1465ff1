export interface Call {
  method?: string;
  path: string;
  query?: [string, string][];
  headers?: Record<string, string>;
  cookies?: string[];
  body?: string | Buffer;
}

const sourceIp = '203.0.113.7';

function bodyOf(body: Call['body']) {
  return { body: Buffer.isBuffer(body) ? body.toString('base64') : body, isBase64Encoded: Buffer.isBuffer(body) };
}

/** The event of a REST API. What is absent is null, and a name that repeats is whole only in the multi-value fields. */
function v1({ method = 'GET', path, query = [], headers, cookies, body }: Call) {
  const all = { Host: 'api.example.com', ...headers, ...(cookies && { Cookie: cookies.join('; ') }) };
  const valuesOf = (name: string) => query.filter(([each]) => each === name).map(([, value]) => value);
  return {
    httpMethod: method,
    path,
    headers: all,
    multiValueHeaders: Object.fromEntries(Object.entries(all).map(([name, value]) => [name, [value]])),
    queryStringParameters: query.length > 0 ? Object.fromEntries(query) : null,
    multiValueQueryStringParameters:
      query.length > 0 ? Object.fromEntries(query.map(([name]) => [name, valuesOf(name)])) : null,
    requestContext: { requestId: 'one', identity: { sourceIp } },
    ...bodyOf(body),
    ...(body === undefined && { body: null }),
  };
}

/** The event of an HTTP API or a function URL. */
function v2({ method = 'GET', path, query = [], headers, cookies, body }: Call) {
  return {
    version: '2.0',
    rawPath: path,
    rawQueryString: new URLSearchParams(query).toString(),
    cookies,
    headers: { host: 'api.example.com', ...headers },
    requestContext: { requestId: 'one', http: { method, path, sourceIp } },
    ...bodyOf(body),
  };
}

export const EVENTS = { v1, v2 };

/** What the client would get from a result of either version. */
export function responseOf({ statusCode, headers, multiValueHeaders, cookies, body, isBase64Encoded }: any) {
  const bytes = Buffer.from(body, isBase64Encoded ? 'base64' : 'utf8');
  return {
    status: statusCode,
    headers,
    cookies: cookies ?? multiValueHeaders['set-cookie'],
    bytes,
    text: String(bytes),
  };
}
