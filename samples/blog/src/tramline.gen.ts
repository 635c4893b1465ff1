// Written by "tramline types". Commit it, and do not edit it: run the command again.
/* eslint-disable */
import type { AppTypes, ControllerEntry } from 'tramline';
import { UserPosts } from './user-posts.controller';
import { Blog } from './blog';
import { FindUser, IsEditor, envelope } from './steps';

/** The controllers that the *.controller.* files below this folder export. */
// prettier-ignore
export const controllers: ControllerEntry[] = [UserPosts];

// prettier-ignore
type Folder = never;

// prettier-ignore
const folders: Record<Folder, ControllerEntry[]> = {};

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
    Post: {
      type: {
        kind: 'object',
        fields: [
          { name: 'id', type: 'number' },
          { name: 'userId', type: 'number' },
          { name: 'title', type: 'string' },
          { name: 'draft', type: 'boolean' },
        ],
      },
    },
  },
  classes: [
    { class: Blog, name: 'Blog', description: 'Example data in memory. A real app would inject its database here.' },
    {
      class: FindUser,
      name: 'FindUser',
      description: 'A resolver: it turns `:userId` into a user, once a request. An unknown one is a 404.',
      inject: [{ class: Blog }],
    },
    {
      class: IsEditor,
      name: 'IsEditor',
      description: 'A guard: it lets only the holder of the editor\'s key through.',
      inject: [{ text: 'string' }],
    },
    {
      class: UserPosts,
      name: 'UserPosts',
      inject: [{ class: Blog }],
      methods: {
        drafts: { parameters: [{}], returns: { kind: 'list', element: { ref: 'Post' } } },
        list: {
          parameters: [{}, { type: 'string', optional: true }],
          returns: { kind: 'list', element: { ref: 'Post' } },
        },
        one: { parameters: [{}, { type: 'number' }], returns: { ref: 'Post' } },
      },
    },
  ],
  interceptors: [
    {
      interceptor: envelope,
      returns: {
        kind: 'union',
        members: [{ kind: 'reply' }, { kind: 'object', fields: [{ name: 'data', type: 'next' }] }],
      },
    },
  ],
};
