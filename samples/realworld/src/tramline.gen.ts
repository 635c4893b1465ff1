// Written by "tramline types". Commit it, and do not edit it: run the command again.
/* eslint-disable */
// @ts-nocheck: in a large app, checking these lists would slow each build.
import type { AppTypes, ControllerEntry } from 'tramline';
import { ArticleController } from './articles/article.controller';
import { ArticlesController } from './articles/articles.controller';
import { CommentsController } from './comments/comments.controller';
import { ProfilesController } from './profiles/profiles.controller';
import { TagsController } from './tags/tags.controller';
import { UsersController } from './users/users.controller';
import { ArticleReader } from './articles/article-reader';
import { Articles } from './articles/articles';
// prettier-ignore
import { ArticleChanges, ArticleSearch, CreateArticleRequest, NewArticle, Page, UpdateArticleRequest } from './articles/articles.dto';
import { FindArticle } from './articles/find-article';
import { Authenticate } from './auth/authenticate';
import { Passwords } from './auth/passwords';
import { Tokens } from './auth/tokens';
import { Comments } from './comments/comments';
import { CreateCommentRequest, NewComment } from './comments/comments.dto';
import { FindComment } from './comments/find-comment';
import { Config } from './config';
import { ConstraintViolation } from './database/constraint-violation';
import { Database } from './database/database';
import { ApiErrors, ErrorBody } from './errors/api-errors';
import { Violations } from './errors/violations';
import { RateLimit } from './middleware/rate-limit';
import { FindPerson } from './profiles/find-person';
import { Profiles } from './profiles/profiles';
import { Users } from './users/users';
// prettier-ignore
import { Credentials, LoginRequest, NewUser, RegisterRequest, UpdateUserRequest, UserChanges } from './users/users.dto';

/** The controllers that the *.controller.* files below this folder export. */
// prettier-ignore
export const controllers: ControllerEntry[] = [
  ArticleController,
  ArticlesController,
  CommentsController,
  ProfilesController,
  TagsController,
  UsersController,
];

// prettier-ignore
type Folder =
  | 'articles'
  | 'comments'
  | 'profiles'
  | 'tags'
  | 'users';

// prettier-ignore
const folders: Record<Folder, ControllerEntry[]> = {
  articles: [ArticleController, ArticlesController],
  comments: [CommentsController],
  profiles: [ProfilesController],
  tags: [TagsController],
  users: [UsersController],
};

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
    ArticleChanges: {
      type: {
        kind: 'object',
        class: ArticleChanges,
        fields: [
          { name: 'title', type: 'string', optional: true },
          { name: 'description', type: 'string', optional: true },
          { name: 'body', type: 'string', optional: true },
          {
            name: 'tagList',
            type: { kind: 'union', members: [{ kind: 'list', element: 'string' }, 'null'] },
            optional: true,
          },
        ],
      },
    },
    ArticleList: {
      type: {
        kind: 'object',
        fields: [
          { name: 'articles', type: { kind: 'list', element: { ref: 'ArticleSummary' } } },
          { name: 'articlesCount', type: 'number', description: 'Of all that match, not of this page.' },
        ],
      },
    },
    ArticleResponse: {
      type: {
        kind: 'object',
        fields: [
          {
            name: 'article',
            type: {
              kind: 'object',
              fields: [
                { name: 'slug', type: 'string' },
                { name: 'title', type: 'string' },
                { name: 'description', type: 'string' },
                { name: 'tagList', type: { kind: 'list', element: 'string' } },
                { name: 'createdAt', type: 'date' },
                { name: 'updatedAt', type: 'date' },
                { name: 'favorited', type: 'boolean' },
                { name: 'favoritesCount', type: 'number' },
                { name: 'author', type: { ref: 'Profile' } },
                { name: 'body', type: 'string' },
              ],
            },
          },
        ],
      },
    },
    ArticleSearch: {
      description: 'A blank filter is no filter, as a search form sends it.',
      type: {
        kind: 'object',
        class: ArticleSearch,
        fields: [
          { name: 'limit', type: 'number', optional: true, hasDefault: true },
          { name: 'offset', type: 'number', optional: true, hasDefault: true },
          { name: 'tag', type: 'string', optional: true, hasDefault: true },
          { name: 'author', type: 'string', optional: true, hasDefault: true },
          {
            name: 'favorited',
            type: 'string',
            optional: true,
            hasDefault: true,
            description: 'The username of somebody whose favourites to list.',
          },
        ],
      },
    },
    ArticleSummary: {
      type: {
        kind: 'object',
        fields: [
          { name: 'slug', type: 'string' },
          { name: 'title', type: 'string' },
          { name: 'description', type: 'string' },
          { name: 'tagList', type: { kind: 'list', element: 'string' } },
          { name: 'createdAt', type: 'date' },
          { name: 'updatedAt', type: 'date' },
          { name: 'favorited', type: 'boolean' },
          { name: 'favoritesCount', type: 'number' },
          { name: 'author', type: { ref: 'Profile' } },
        ],
      },
    },
    Comment: {
      type: {
        kind: 'object',
        fields: [
          { name: 'id', type: 'number' },
          { name: 'body', type: 'string' },
          { name: 'createdAt', type: 'date' },
          { name: 'updatedAt', type: 'date' },
          { name: 'author', type: { ref: 'Profile' } },
        ],
      },
    },
    CreateArticleRequest: {
      type: {
        kind: 'object',
        class: CreateArticleRequest,
        fields: [{ name: 'article', type: { ref: 'NewArticle' } }],
      },
    },
    CreateCommentRequest: {
      type: {
        kind: 'object',
        class: CreateCommentRequest,
        fields: [{ name: 'comment', type: { ref: 'NewComment' } }],
      },
    },
    Credentials: {
      type: {
        kind: 'object',
        class: Credentials,
        fields: [{ name: 'email', type: 'string' }, { name: 'password', type: 'string' }],
      },
    },
    ErrorBody: {
      type: {
        kind: 'object',
        class: ErrorBody,
        fields: [
          {
            name: 'errors',
            type: {
              kind: 'object',
              fields: [{ name: 'body', type: { kind: 'list', element: 'string' } }],
              indexes: [{ key: 'string', element: { kind: 'list', element: 'string' } }],
            },
            description: 'Lists of messages, by field. The one under `body`, which RealWorld requires, has them all.',
          },
        ],
      },
    },
    LoginRequest: {
      type: { kind: 'object', class: LoginRequest, fields: [{ name: 'user', type: { ref: 'Credentials' } }] },
    },
    NewArticle: {
      type: {
        kind: 'object',
        class: NewArticle,
        fields: [
          { name: 'title', type: 'string' },
          { name: 'description', type: 'string' },
          { name: 'body', type: 'string' },
          {
            name: 'tagList',
            type: { kind: 'union', members: [{ kind: 'list', element: 'string' }, 'null'] },
            optional: true,
          },
        ],
      },
    },
    NewComment: { type: { kind: 'object', class: NewComment, fields: [{ name: 'body', type: 'string' }] } },
    NewUser: {
      type: {
        kind: 'object',
        class: NewUser,
        fields: [
          { name: 'username', type: 'string' },
          { name: 'email', type: 'string' },
          { name: 'password', type: 'string' },
        ],
      },
    },
    Page: {
      type: {
        kind: 'object',
        class: Page,
        fields: [
          { name: 'limit', type: 'number', optional: true, hasDefault: true },
          { name: 'offset', type: 'number', optional: true, hasDefault: true },
        ],
      },
    },
    Profile: {
      type: {
        kind: 'object',
        fields: [
          { name: 'username', type: 'string' },
          { name: 'bio', type: 'string' },
          { name: 'image', type: 'string' },
          { name: 'following', type: 'boolean' },
        ],
      },
    },
    ProfileResponse: { type: { kind: 'object', fields: [{ name: 'profile', type: { ref: 'Profile' } }] } },
    RegisterRequest: {
      type: { kind: 'object', class: RegisterRequest, fields: [{ name: 'user', type: { ref: 'NewUser' } }] },
    },
    UpdateArticleRequest: {
      type: {
        kind: 'object',
        class: UpdateArticleRequest,
        fields: [{ name: 'article', type: { ref: 'ArticleChanges' } }],
      },
    },
    UpdateUserRequest: {
      type: { kind: 'object', class: UpdateUserRequest, fields: [{ name: 'user', type: { ref: 'UserChanges' } }] },
    },
    UserChanges: {
      type: {
        kind: 'object',
        class: UserChanges,
        fields: [
          { name: 'username', type: 'string', optional: true },
          { name: 'email', type: 'string', optional: true },
          { name: 'password', type: 'string', optional: true },
          {
            name: 'bio',
            type: { kind: 'union', members: ['string', 'null'] },
            optional: true,
            description: 'Null clears it, as the empty string does.',
          },
          { name: 'image', type: { kind: 'union', members: ['string', 'null'] }, optional: true },
        ],
      },
    },
    UserResponse: {
      type: {
        kind: 'object',
        fields: [
          {
            name: 'user',
            type: {
              kind: 'object',
              fields: [
                { name: 'username', type: 'string' },
                { name: 'email', type: 'string' },
                { name: 'bio', type: 'string' },
                { name: 'image', type: 'string' },
                { name: 'token', type: 'string' },
              ],
            },
          },
        ],
      },
    },
  },
  classes: [
    {
      class: ApiErrors,
      name: 'ApiErrors',
      description: 'Answers in RealWorld\'s error shape, with 422 for input that is not valid.',
    },
    { class: ArticleChanges, name: 'ArticleChanges', instance: { ref: 'ArticleChanges' } },
    {
      class: ArticleController,
      name: 'ArticleController',
      inject: [{ class: Articles }, { class: ArticleReader }],
      methods: {
        delete: { summary: 'Deletes an article. Only its author may.', parameters: [{}], returns: 'undefined' },
        favorite: {
          summary: 'Adds an article to the caller\'s favourites.',
          parameters: [{}, {}],
          returns: { ref: 'ArticleResponse' },
        },
        show: { summary: 'Shows an article.', parameters: [{}, {}], returns: { ref: 'ArticleResponse' } },
        unfavorite: {
          summary: 'Takes an article from the caller\'s favourites.',
          parameters: [{}, {}],
          returns: { ref: 'ArticleResponse' },
        },
        update: {
          summary: 'Changes an article. Only its author may.',
          parameters: [{}, { type: { ref: 'UpdateArticleRequest' }, class: UpdateArticleRequest }, {}],
          returns: { ref: 'ArticleResponse' },
        },
      },
    },
    {
      class: ArticleReader,
      name: 'ArticleReader',
      description: 'Articles as the API shows them to one viewer. A page takes two queries, however long it is.',
      inject: [{ class: Database }],
    },
    {
      class: ArticleSearch,
      name: 'ArticleSearch',
      description: 'A blank filter is no filter, as a search form sends it.',
      instance: { ref: 'ArticleSearch' },
    },
    {
      class: Articles,
      name: 'Articles',
      description: 'Changes articles. `ArticleReader` shows them.',
      inject: [{ class: Database }],
    },
    {
      class: ArticlesController,
      name: 'ArticlesController',
      inject: [{ class: Articles }, { class: ArticleReader }],
      methods: {
        create: {
          summary: 'Publishes an article.',
          parameters: [{ type: { ref: 'CreateArticleRequest' }, class: CreateArticleRequest }, {}],
          returns: { ref: 'ArticleResponse' },
        },
        feed: {
          summary: 'Lists the articles of those whom the caller follows.',
          parameters: [{ type: { ref: 'Page' }, class: Page }, {}],
          returns: { ref: 'ArticleList' },
        },
        search: {
          summary: 'Lists articles, the newest first.',
          parameters: [{ type: { ref: 'ArticleSearch' }, class: ArticleSearch }, {}],
          returns: { ref: 'ArticleList' },
        },
      },
    },
    {
      class: Authenticate,
      name: 'Authenticate',
      description: 'Guards the whole app, so a new route needs a token until it says otherwise.',
      inject: [{ class: Tokens }, { class: Users }],
    },
    { class: Comments, name: 'Comments', inject: [{ class: Database }] },
    {
      class: CommentsController,
      name: 'CommentsController',
      inject: [{ class: Comments }],
      methods: {
        create: {
          summary: 'Comments on an article.',
          parameters: [{}, { type: { ref: 'CreateCommentRequest' }, class: CreateCommentRequest }, {}],
          returns: { kind: 'object', fields: [{ name: 'comment', type: { ref: 'Comment' } }] },
        },
        delete: { summary: 'Deletes a comment. Only its author may.', parameters: [{}], returns: 'undefined' },
        list: {
          summary: 'Lists the comments on an article.',
          parameters: [{}, {}],
          returns: {
            kind: 'object',
            fields: [{ name: 'comments', type: { kind: 'list', element: { ref: 'Comment' } } }],
          },
        },
      },
    },
    {
      class: Config,
      name: 'Config',
      description: 'What differs from one deployment to the next. The README lists the variables.',
      inject: [{ text: 'NodeJS.ProcessEnv' }],
    },
    {
      class: ConstraintViolation,
      name: 'ConstraintViolation',
      description: 'A write that the schema refused. Letting the schema decide leaves no gap between a check and the write.',
      inject: [{ text: 'string' }],
    },
    { class: CreateArticleRequest, name: 'CreateArticleRequest', instance: { ref: 'CreateArticleRequest' } },
    { class: CreateCommentRequest, name: 'CreateCommentRequest', instance: { ref: 'CreateCommentRequest' } },
    { class: Credentials, name: 'Credentials', instance: { ref: 'Credentials' } },
    {
      class: Database,
      name: 'Database',
      description: 'PostgreSQL, embedded or on a server. Being a class, it is also the token that it is injected by.',
      inject: [{ text: 'Connection' }],
    },
    { class: ErrorBody, name: 'ErrorBody', instance: { ref: 'ErrorBody' } },
    {
      class: FindArticle,
      name: 'FindArticle',
      description: 'Turns `:slug` into an article, once a request. An unknown one is a 404.',
      inject: [{ class: Articles }],
    },
    {
      class: FindComment,
      name: 'FindComment',
      description: 'Turns `:id` into a comment, if it is one on the article that `:slug` names.',
      inject: [{ class: Comments }],
    },
    {
      class: FindPerson,
      name: 'FindPerson',
      description: 'Turns `:username` into a person. Resolvers run after guards, so it knows who is asking.',
      inject: [{ class: Profiles }],
    },
    { class: LoginRequest, name: 'LoginRequest', instance: { ref: 'LoginRequest' } },
    { class: NewArticle, name: 'NewArticle', instance: { ref: 'NewArticle' } },
    { class: NewComment, name: 'NewComment', instance: { ref: 'NewComment' } },
    { class: NewUser, name: 'NewUser', instance: { ref: 'NewUser' } },
    { class: Page, name: 'Page', instance: { ref: 'Page' } },
    {
      class: Passwords,
      name: 'Passwords',
      description: 'Hashes passwords with scrypt. Each hash records its cost, so raising the cost locks nobody out.',
    },
    { class: Profiles, name: 'Profiles', inject: [{ class: Database }] },
    {
      class: ProfilesController,
      name: 'ProfilesController',
      inject: [{ class: Profiles }],
      methods: {
        follow: { summary: 'Follows a user.', parameters: [{}, {}], returns: { ref: 'ProfileResponse' } },
        show: { summary: 'Shows a user\'s profile.', parameters: [{}], returns: { ref: 'ProfileResponse' } },
        unfollow: { summary: 'Stops following a user.', parameters: [{}, {}], returns: { ref: 'ProfileResponse' } },
      },
    },
    {
      class: RateLimit,
      name: 'RateLimit',
      description: 'express-rate-limit by client address, counting in Redis if there is one. A class starts and stops with the app.',
      inject: [{ class: Config }],
    },
    { class: RegisterRequest, name: 'RegisterRequest', instance: { ref: 'RegisterRequest' } },
    {
      class: TagsController,
      name: 'TagsController',
      inject: [{ class: Database }],
      methods: {
        list: {
          summary: 'Lists the tags that are in use.',
          parameters: [],
          returns: { kind: 'object', fields: [{ name: 'tags', type: { kind: 'list', element: 'string' } }] },
        },
      },
    },
    {
      class: Tokens,
      name: 'Tokens',
      description: 'Issues and checks JWTs that name a user.',
      inject: [{ text: 'KeyObject' }],
    },
    { class: UpdateArticleRequest, name: 'UpdateArticleRequest', instance: { ref: 'UpdateArticleRequest' } },
    { class: UpdateUserRequest, name: 'UpdateUserRequest', instance: { ref: 'UpdateUserRequest' } },
    { class: UserChanges, name: 'UserChanges', instance: { ref: 'UserChanges' } },
    {
      class: Users,
      name: 'Users',
      description: 'Accounts. A password\'s hash never leaves this class.',
      inject: [{ class: Database }, { class: Passwords }],
    },
    {
      class: UsersController,
      name: 'UsersController',
      inject: [{ class: Users }, { class: Tokens }],
      methods: {
        current: { summary: 'Shows the caller\'s account.', parameters: [{}], returns: { ref: 'UserResponse' } },
        login: {
          summary: 'Signs in.',
          parameters: [{ type: { ref: 'LoginRequest' }, class: LoginRequest }],
          returns: { ref: 'UserResponse' },
        },
        register: {
          summary: 'Makes an account, and signs it in.',
          parameters: [{ type: { ref: 'RegisterRequest' }, class: RegisterRequest }],
          returns: { ref: 'UserResponse' },
        },
        update: {
          summary: 'Changes the caller\'s account.',
          parameters: [{}, { type: { ref: 'UpdateUserRequest' }, class: UpdateUserRequest }],
          returns: { ref: 'UserResponse' },
        },
      },
    },
    {
      class: Violations,
      name: 'Violations',
      description: 'Turns a refused write into an HTTP error. What a filter throws goes on to the next one, which words it.',
    },
  ],
  interceptors: [],
};
