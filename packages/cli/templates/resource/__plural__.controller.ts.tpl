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
  list(@Query('order', oneOf(['asc', 'desc'])) order: 'asc' | 'desc' = 'asc'): {{Singular}}Dto[] {
    return this.service.list(order);
  }

  @Get('/:id')
  @ApiResponse({ status: 404 })
  get(@Param('id', Int) id: number): {{Singular}}Dto {
    return this.service.get(id);
  }

  @Post()
  @HttpCode(201)
  create(@Body() fields: Create{{Singular}}Dto): {{Singular}}Dto {
    return this.service.create(fields);
  }

  @Patch('/:id')
  @ApiResponse({ status: 404 })
  update(@Param('id', Int) id: number, @Body() changes: Update{{Singular}}Dto): {{Singular}}Dto {
    return this.service.update(id, changes);
  }

  @Delete('/:id')
  @HttpCode(204)
  @ApiResponse({ status: 404 })
  remove(@Param('id', Int) id: number): void {
    this.service.remove(id);
  }
}
