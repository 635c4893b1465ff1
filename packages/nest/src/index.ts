export { TramlineAdapter } from './tramline-adapter';
export { ValidationPipe } from './validation/validation-pipe';
