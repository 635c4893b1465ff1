// The validator is an ES module, which a test cannot require. So it runs in a worker.
import { Validator } from '@seriousme/openapi-schema-validator';
import { parentPort } from 'node:worker_threads';

const validator = new Validator();

parentPort.on('message', async (document) => parentPort.postMessage(await validator.validate(document)));
