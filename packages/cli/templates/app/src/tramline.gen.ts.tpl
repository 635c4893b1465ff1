// Written by "tramline types". Commit it, and do not edit it: run the command again.
/* eslint-disable */
// @ts-nocheck: in a large app, checking these lists would slow each build.
import type { AppTypes, ControllerEntry } from 'tramline';
import { GreetingsController } from './greetings/greetings.controller{{js}}';
import { CreateGreetingDto } from './greetings/create-greeting.dto{{js}}';
import { GreetingsService } from './greetings/greetings.service{{js}}';

/** The controllers that the *.controller.* files below this folder export. */
// prettier-ignore
export const controllers: ControllerEntry[] = [GreetingsController];

// prettier-ignore
type Folder =
  | 'greetings';

// prettier-ignore
const folders: Record<Folder, ControllerEntry[]> = { greetings: [GreetingsController] };

/** The controllers below one subfolder. */
// prettier-ignore
export function controllersIn(folder: Folder): ControllerEntry[] {
  if (Object.keys(folders).indexOf(folder) >= 0) return folders[folder];
  throw new Error('tramline.gen.ts knows no controller below "' + folder + '". Run "tramline types".');
}

/** The app's types, for `defineApp({ types })`. */
// prettier-ignore
export const types: AppTypes = {
  version: 1,
  source: { app: 'src/app.ts' },
  named: {
    CreateGreetingDto: {
      type: {
        kind: 'object',
        class: CreateGreetingDto,
        fields: [{ name: 'name', type: 'string', description: 'Who is greeted.' }],
      },
    },
    Greeting: { type: { kind: 'object', fields: [{ name: 'message', type: 'string' }] } },
  },
  classes: [
    { class: CreateGreetingDto, name: 'CreateGreetingDto', instance: { ref: 'CreateGreetingDto' } },
    {
      class: GreetingsController,
      name: 'GreetingsController',
      inject: [{ class: GreetingsService }],
      methods: {
        greetByName: {
          summary: 'Greets someone by name.',
          parameters: [{ type: { ref: 'CreateGreetingDto' }, class: CreateGreetingDto }],
          returns: { ref: 'Greeting' },
        },
        greetWorld: { summary: 'Greets the world.', parameters: [], returns: { ref: 'Greeting' } },
      },
    },
    { class: GreetingsService, name: 'GreetingsService' },
  ],
  interceptors: [],
};
