export const BYTES_TYPE = 'application/octet-stream';
export const HTML_TYPE = 'text/html; charset=utf-8';
export const JSON_TYPE = 'application/json; charset=utf-8';
export const SCRIPT_TYPE = 'text/javascript; charset=utf-8';
export const TEXT_TYPE = 'text/plain; charset=utf-8';
