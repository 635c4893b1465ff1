export { config, type ConfigOptions } from './config';
