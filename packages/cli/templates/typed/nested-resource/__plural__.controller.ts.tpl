import { Body, Controller, Delete, Get, HttpCode, Int, Param, Patch, Post, Query } from 'tramline';
import { ApiResponse } from 'tramline/openapi';
import { Create{{Singular}}Dto } from './create-{{singular}}.dto{{js}}';
import type { {{Singular}}Dto } from './{{singular}}.dto{{js}}';
import { {{Plural}}Service } from './{{plural}}.service{{js}}';
import type { Update{{Singular}}Dto } from './update-{{singular}}.dto{{js}}';

@Controller('{{path}}')
export class {{Plural}}Controller {
  constructor(private readonly service: {{Plural}}Service) {}

  /** Lists the {{labels}}. */
  @Get()
  list(@Param('{{parentId}}', Int) {{parentId}}: number, @Query('order') order: 'asc' | 'desc' = 'asc'): {{Singular}}Dto[] {
    return this.service.list({{parentId}}, order);
  }

  /** Reads one {{label}}. */
  @Get('/:id')
  @ApiResponse({ status: 404 })
  get(@Param('{{parentId}}', Int) {{parentId}}: number, @Param('id', Int) id: number): {{Singular}}Dto {
    return this.service.get({{parentId}}, id);
  }

  /** Adds one {{label}}. */
  @Post()
  @HttpCode(201)
  create(@Param('{{parentId}}', Int) {{parentId}}: number, @Body() fields: Create{{Singular}}Dto): {{Singular}}Dto {
    return this.service.create({{parentId}}, fields);
  }

  /** Changes the fields that are sent. */
  @Patch('/:id')
  @ApiResponse({ status: 404 })
  update(@Param('{{parentId}}', Int) {{parentId}}: number, @Param('id', Int) id: number, @Body() changes: Update{{Singular}}Dto): {{Singular}}Dto {
    return this.service.update({{parentId}}, id, changes);
  }

  /** Removes one {{label}}. */
  @Delete('/:id')
  @ApiResponse({ status: 404 })
  remove(@Param('{{parentId}}', Int) {{parentId}}: number, @Param('id', Int) id: number): void {
    this.service.remove({{parentId}}, id);
  }
}
