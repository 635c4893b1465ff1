// An app that is sent SIGTERM while it has a request, and prints what follows. Its argument names the adapter.
import { Controller, Get, Res } from '@nestjs/common';
import { EventEmitter } from 'node:events';
import { moduleOf, serve } from './apps.js';

const events = new EventEmitter();

@Controller()
class Slow {
  @Get()
  wait(@Res() res: any) {
    events.once('closing', () =>
      setTimeout(() => (console.log('responded'), res.set('Connection', 'close').end()), 20),
    );
    process.kill(process.pid, 'SIGTERM');
  }

  onModuleDestroy() {
    console.log('onModuleDestroy');
  }

  beforeApplicationShutdown(signal: string) {
    console.log('beforeApplicationShutdown', signal);
    events.emit('closing');
  }

  onApplicationShutdown(signal: string) {
    console.log('onApplicationShutdown', signal);
  }
}

void serve(moduleOf({ controllers: [Slow] }), process.argv[2] === 'express' ? 'express' : {}, {
  configure: (app) => app.enableShutdownHooks(),
}).then(({ send }) => send('/'));
