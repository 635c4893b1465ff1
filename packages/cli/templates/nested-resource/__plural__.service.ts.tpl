import { Injectable, NotFoundError } from 'tramline';
import type { Create{{Singular}}Dto } from './create-{{singular}}.dto{{js}}';
import type { {{Singular}}Dto } from './{{singular}}.dto{{js}}';
import type { Update{{Singular}}Dto } from './update-{{singular}}.dto{{js}}';

/** Keeps the {{labels}} in memory, so a restart loses them. */
@Injectable()
export class {{Plural}}Service {
  private readonly items = new Map<number, {{Singular}}Dto>();
  private lastId = 0;

  list({{parentId}}: number, order: 'asc' | 'desc'): {{Singular}}Dto[] {
    const items = [...this.items.values()].filter((item) => item.{{parentId}} === {{parentId}});
    return order === 'asc' ? items : items.reverse();
  }

  /** What belongs to another {{parentLabel}} is not found. */
  get({{parentId}}: number, id: number): {{Singular}}Dto {
    const item = this.items.get(id);
    if (!item || item.{{parentId}} !== {{parentId}}) {
      throw new NotFoundError(`There is no {{label}} ${id}.`);
    }
    return item;
  }

  create({{parentId}}: number, fields: Create{{Singular}}Dto): {{Singular}}Dto {
    const item = { id: ++this.lastId, {{parentId}}, ...fields };
    this.items.set(item.id, item);
    return item;
  }

  update({{parentId}}: number, id: number, changes: Update{{Singular}}Dto): {{Singular}}Dto {
    return Object.assign(this.get({{parentId}}, id), changes);
  }

  remove({{parentId}}: number, id: number): void {
    this.items.delete(this.get({{parentId}}, id).id);
  }
}
