import { Exclude, Expose, Type } from 'class-transformer';
import {
  ArrayMaxSize,
  ArrayNotEmpty,
  IsEmail,
  IsEnum,
  IsIn,
  IsInt,
  IsOptional,
  Length,
  Max,
  Min,
  ValidateNested,
} from 'class-validator';
import {
  Body,
  Controller,
  defineApp,
  Delete,
  Get,
  HttpCode,
  Int,
  NotFoundError,
  Param,
  Post,
  Put,
  Query,
  UploadedFile,
  UseGuards,
  type Context,
  type StoredFile,
} from 'tramline';
import { ApiOperation, ApiProperty, ApiResponse, ApiSecurity } from 'tramline/openapi';
import { z } from 'zod';

enum Shipping {
  Post = 'post',
  Courier = 'courier',
}

class Line {
  @ApiProperty({ example: 'tea-500' }) @Length(3, 32) sku!: string;
  @IsInt() @Min(1) quantity!: number;
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Line) extras?: Line[];
}

class NewOrder {
  @Expose({ name: 'customer_email' }) @IsEmail() email!: string;
  @IsEnum(Shipping) shipping!: Shipping;
  @ArrayNotEmpty() @ArrayMaxSize(50) @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
}

class Order extends NewOrder {
  @IsInt() id!: number;
  @Exclude() margin = 0.3;

  @Expose() get items(): number {
    return this.lines.reduce((sum, { quantity }) => sum + quantity, 0);
  }
}

class Paging {
  @IsInt() @Min(1) @Max(100) limit: number = 20;
  @IsIn(['asc', 'desc']) order: string = 'asc';
}

const Note = z.object({ text: z.string().min(1), urgent: z.boolean().optional() });

const isStaff = (ctx: Context) => ctx.req.get('authorization') === 'Bearer staff';

@Controller('/orders')
class Orders {
  readonly #orders: Order[] = [];

  @Get()
  @ApiOperation({ summary: 'List the orders' })
  @ApiResponse({ type: [Order] })
  list(@Query() { limit, order }: Paging) {
    return (order === 'asc' ? this.#orders : this.#orders.toReversed()).slice(0, limit);
  }

  @Post()
  @HttpCode(201)
  @ApiOperation({ summary: 'Place an order' })
  place(@Body() order: NewOrder): Order {
    this.#orders.push(Object.assign(new Order(), order, { id: this.#orders.length + 1 }));
    return this.#orders.at(-1)!;
  }

  @Get('/:id(\\d+)')
  @ApiResponse({ status: 404, description: 'There is no such order.' })
  one(@Param('id', Int) id: number): Order {
    const order = this.#orders.find((each) => each.id === id);
    if (!order) throw new NotFoundError('There is no such order.');
    return order;
  }

  @Delete('/:orderId')
  @HttpCode(204)
  @UseGuards(isStaff)
  @ApiSecurity('bearer')
  cancel(@Param('orderId', Int) id: number) {
    this.#orders.splice(this.#orders.indexOf(this.one(id)), 1);
  }

  @Put('/:id/note')
  @ApiResponse({ type: Note })
  annotate(@Param('id', Int) _id: number, @Body(Note) note: object) {
    return note;
  }

  @Post('/:id/receipt')
  attach(@UploadedFile('scan', { required: true, types: ['image/png', 'application/pdf'] }) scan: StoredFile) {
    return { size: scan.size };
  }
}

/** An API for clients and browsers to call. */
export const shop = defineApp({ prefix: '/api', controllers: [Orders] });
