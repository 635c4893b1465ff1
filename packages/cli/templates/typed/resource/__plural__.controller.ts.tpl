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
  list(@Query('order') order: 'asc' | 'desc' = 'asc'): {{Singular}}Dto[] {
    return this.service.list(order);
  }

  /** Reads one {{label}}. */
  @Get('/:id')
  @ApiResponse({ status: 404 })
  get(@Param('id', Int) id: number): {{Singular}}Dto {
    return this.service.get(id);
  }

  /** Adds one {{label}}. */
  @Post()
  @HttpCode(201)
  create(@Body() fields: Create{{Singular}}Dto): {{Singular}}Dto {
    return this.service.create(fields);
  }

  /** Changes the fields that are sent. */
  @Patch('/:id')
  @ApiResponse({ status: 404 })
  update(@Param('id', Int) id: number, @Body() changes: Update{{Singular}}Dto): {{Singular}}Dto {
    return this.service.update(id, changes);
  }

  /** Removes one {{label}}. */
  @Delete('/:id')
  @ApiResponse({ status: 404 })
  remove(@Param('id', Int) id: number): void {
    this.service.remove(id);
  }
}
