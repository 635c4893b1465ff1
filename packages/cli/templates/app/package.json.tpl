{
  "name": "{{name}}",
  "version": "0.1.0",
  "private": true,
  "type": "{{type}}",
  "engines": {
    "node": ">=20.19"
  },
  "scripts": {
    "dev": "tramline dev",
    "build": "tramline build",
    "start": "node --enable-source-maps dist/main.js",
    "test": "{{jest}}"
  },
  "dependencies": {
    "class-transformer": "{{classTransformer}}",
    "class-validator": "{{classValidator}}",
    "swagger-ui-dist": "^5.0.0",
    "tramline": {{tramline}}
  },
  "devDependencies": {
    "@jest/globals": "^30.0.0",
    "@types/node": "^20.19.0",
    "@types/supertest": "^7.0.0",
    "jest": "^30.0.0",
    "supertest": "^7.0.0",
    "ts-jest": "^29.4.15",
    "typescript": "~6.0"
  },
  "scarfSettings": {
    "enabled": false
  }
}
