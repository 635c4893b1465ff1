import { Body, Controller, Delete, Get, HttpCode, Int, oneOf, Param, Patch, Post, Query } from 'tramline';
import { ApiResponse } from 'tramline/openapi';
import { Create{{Singular}}Dto } from './create-{{singular}}.dto{{js}}';
import { {{Singular}}Dto } from './{{singular}}.dto{{js}}';
import { {{Plural}}Service } from './{{plural}}.service{{js}}';
import { Update{{Singular}}Dto } from './update-{{singular}}.dto{{js}}';

@Controller('{{path}}')
export class {{Plural}}Controller {
  constructor(private readonly service: {{Plural}}Service) {}

  @Get()
  @ApiResponse({ type: [{{Singular}}Dto] })
  list(@Param('{{parentId}}', Int) {{parentId}}: number, @Query('order', oneOf(['asc', 'desc'])) order: 'asc' | 'desc' = 'asc'): {{Singular}}Dto[] {
    return this.service.list({{parentId}}, order);
  }

  @Get('/:id')
  @ApiResponse({ status: 404 })
  get(@Param('{{parentId}}', Int) {{parentId}}: number, @Param('id', Int) id: number): {{Singular}}Dto {
    return this.service.get({{parentId}}, id);
  }

  @Post()
  @HttpCode(201)
  create(@Param('{{parentId}}', Int) {{parentId}}: number, @Body() fields: Create{{Singular}}Dto): {{Singular}}Dto {
    return this.service.create({{parentId}}, fields);
  }

  @Patch('/:id')
  @ApiResponse({ status: 404 })
  update(@Param('{{parentId}}', Int) {{parentId}}: number, @Param('id', Int) id: number, @Body() changes: Update{{Singular}}Dto): {{Singular}}Dto {
    return this.service.update({{parentId}}, id, changes);
  }

  @Delete('/:id')
  @HttpCode(204)
  @ApiResponse({ status: 404 })
  remove(@Param('{{parentId}}', Int) {{parentId}}: number, @Param('id', Int) id: number): void {
    this.service.remove({{parentId}}, id);
  }
}
