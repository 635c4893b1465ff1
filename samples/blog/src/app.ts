import { defineApp, redirect, route } from 'tramline';
import { editorKey } from './steps';
import { controllers, types } from './tramline.gen';

export default defineApp({
  types,
  controllers: [...controllers, route('GET', '/', () => redirect('/users/1/posts'))],
  providers: [editorKey],
  limits: { sendMs: 60_000 },
});
