import { createServer, type ServerResponse } from 'node:http';
import { PORT } from './setup';

// It routes and checks nothing: the harness tells it the answer. It still reads JSON and writes JSON for each request.
const {
  status,
  answer,
  answerHeaders = {},
} = JSON.parse(process.env.WORKLOAD!) as { status: number; answer: object; answerHeaders?: object };
const headers = [
  ...Object.entries(answerHeaders).flat(),
  'Content-Type',
  'application/json; charset=utf-8',
  'Content-Length',
];

function send(res: ServerResponse): void {
  const body = JSON.stringify(answer);
  res.writeHead(status, [...headers, `${Buffer.byteLength(body)}`]).end(body);
}

createServer((req, res) => {
  if (req.method === 'GET') return send(res);
  let body = '';
  req.on('data', (chunk: Buffer) => (body += chunk.toString()));
  req.on('end', () => {
    JSON.parse(body);
    send(res);
  });
}).listen(PORT, '127.0.0.1');
