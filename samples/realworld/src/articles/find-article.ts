import { Injectable, type ParamResolver } from 'tramline';
import type { Authored } from '../auth/is-author';
import { Articles } from './articles';

/** Turns `:slug` into an article, once a request. An unknown one is a 404. */
@Injectable()
export class FindArticle implements ParamResolver {
  constructor(private readonly articles: Articles) {}

  resolve(slug: string): Promise<Authored | undefined> {
    return this.articles.find(slug);
  }
}
