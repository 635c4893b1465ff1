import { Injectable } from 'tramline';

export interface User {
  readonly id: number;
  readonly name: string;
}

export interface Post {
  readonly id: number;
  readonly userId: number;
  readonly title: string;
  readonly draft: boolean;
}

/** Example data in memory. A real app would inject its database here. */
@Injectable()
export class Blog {
  readonly #users: User[] = [
    { id: 1, name: 'depot' },
    { id: 2, name: 'night-line' },
  ];

  readonly #posts: Post[] = [
    { id: 1, userId: 1, title: 'Laying the first track', draft: false },
    { id: 2, userId: 1, title: 'Why the points never stick', draft: false },
    { id: 3, userId: 1, title: 'Notes on a new timetable', draft: true },
    { id: 4, userId: 2, title: 'The last tram home', draft: false },
  ];

  user(id: number): User | undefined {
    return this.#users.find((user) => user.id === id);
  }

  published(author: User): Post[] {
    return this.#posts.filter((post) => post.userId === author.id && !post.draft);
  }

  drafts(author: User): Post[] {
    return this.#posts.filter((post) => post.userId === author.id && post.draft);
  }
}
