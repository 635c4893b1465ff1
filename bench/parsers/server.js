// The server that bench/parsers.js measures. It has the default limits, and reports its own CPU time when asked.
const { Type } = require('class-transformer');
const { Allow, IsInt, IsObject, IsOptional, IsString, ValidateNested } = require('class-validator');
const { z } = require('zod');
const { Body, Controller, Get, Post, Query, Unchecked, UploadedFiles, createApp, route } = require('../..');

const TICK_MS = 4;

class Line {}
class Order {}

function field(owner, name, type, ...decorators) {
  Reflect.decorate([IsOptional(), ...decorators, Reflect.metadata('design:type', type)], owner.prototype, name);
}

field(Line, 'sku', String, IsString());
field(Line, 'count', Number, IsInt());
field(Order, 'a', String, IsString());
field(Order, 'tags', Array, IsString({ each: true }));
field(Order, 'extra', Object, Allow(), IsObject());
field(
  Order,
  'lines',
  Array,
  ValidateNested({ each: true }),
  Type(() => Line),
);

class Parsers {}

function method(name, verb, ...parameters) {
  const { prototype } = Parsers;
  prototype[name] = () => {};
  Reflect.defineMetadata('design:paramtypes', Array(parameters.length).fill(Object), prototype, name);
  parameters.forEach((decorator, index) => decorator(prototype, name, index));
  verb(`/${name}`)(prototype, name, Object.getOwnPropertyDescriptor(prototype, name));
}

method('any', Post, Body(Unchecked, { required: false }));
method('order', Post, Body(Order));
method('upload', Post, Body(Order), UploadedFiles('file'));
method('schema', Post, Body(z.object({ rows: z.array(z.object({})) })));
method('query', Get, Query(Order));
Controller()(Parsers);

const PATTERNS = ['/one/:id', '/mixed/:a-:b-:c.json', '/words/:a-to-:b-to-:c', '/typed/:a-:b(\\d+)', '/rest/*rest'];

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** A gap between two ticks counts only as far as the process was working: on a busy machine it also waits for a core. */
function watchEventLoop() {
  let last = { cpu: cpuMs(), wall: performance.now() };
  let longest = 0;
  const tick = () => {
    const now = { cpu: cpuMs(), wall: performance.now() };
    longest = Math.max(longest, Math.min(now.cpu - last.cpu, now.wall - last.wall));
    last = now;
  };
  setInterval(tick, TICK_MS);
  return () => {
    tick();
    const blockedMs = longest;
    longest = 0;
    return blockedMs;
  };
}

async function main() {
  const app = await createApp({
    controllers: [Parsers, ...PATTERNS.map((pattern) => route('GET', pattern, ({ req }) => void req.params))],
    body: { accept: ['json', 'form', 'text', 'multipart'] },
  });
  const url = await app.listen(0);
  const takeLongestBlock = watchEventLoop();
  process.on('message', () => process.send({ cpuMs: cpuMs(), blockedMs: takeLongestBlock() }));
  process.on('disconnect', () => process.exit());
  process.send({ port: Number(new URL(url).port) });
}

void main();
