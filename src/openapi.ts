// The public API of `tramline/openapi`. Every name here is a promise to users.

import './provide-require';

export {
  ApiDeprecated,
  ApiHidden,
  ApiOperation,
  ApiProperty,
  ApiResponse,
  ApiSecurity,
  ApiTags,
  openapi,
} from '@tramline/openapi';
export type {
  ApiOperationOptions,
  ApiPropertyOptions,
  ApiResponseOptions,
  OpenApiOptions,
  SecurityScheme,
} from '@tramline/openapi';
