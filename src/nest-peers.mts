// Leaves Nest where packages/nest/src/peers.ts looks before it calls `require`.
import * as common from '@nestjs/common';
import * as core from '@nestjs/core';
import * as legacyRoutes from '@nestjs/core/router/legacy-route-converter.js';

Object.assign(globalThis, { [Symbol.for('tramline.nest')]: { common, core, legacyRoutes } });
