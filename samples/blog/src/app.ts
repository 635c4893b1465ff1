import { defineApp, redirect, route } from 'tramline';
import { editorKey } from './steps';
import { UserPosts } from './user-posts.controller';

export default defineApp({
  controllers: [UserPosts, route('GET', '/', () => redirect('/users/1/posts'))],
  providers: [editorKey],
  limits: { sendMs: 60_000 },
});
