import { Injectable, NotFoundError } from 'tramline';
import type { Create{{Singular}}Dto } from './create-{{singular}}.dto{{js}}';
import type { {{Singular}}Dto } from './{{singular}}.dto{{js}}';
import type { Update{{Singular}}Dto } from './update-{{singular}}.dto{{js}}';

/** Keeps the {{labels}} in memory, so a restart loses them. */
@Injectable()
export class {{Plural}}Service {
  private readonly items = new Map<number, {{Singular}}Dto>();
  private lastId = 0;

  list(order: 'asc' | 'desc'): {{Singular}}Dto[] {
    const items = [...this.items.values()];
    return order === 'asc' ? items : items.reverse();
  }

  get(id: number): {{Singular}}Dto {
    const item = this.items.get(id);
    if (!item) throw new NotFoundError(`There is no {{label}} ${id}.`);
    return item;
  }

  create(fields: Create{{Singular}}Dto): {{Singular}}Dto {
    const item = { id: ++this.lastId, ...fields };
    this.items.set(item.id, item);
    return item;
  }

  update(id: number, changes: Update{{Singular}}Dto): {{Singular}}Dto {
    return Object.assign(this.get(id), changes);
  }

  remove(id: number): void {
    this.items.delete(this.get(id).id);
  }
}
