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
    "test": "tramline types && {{testCommand}}"
  },
  "dependencies": {
    "class-transformer": "{{classTransformer}}",
    "class-validator": "{{classValidator}}",
    "swagger-ui-dist": "^5.0.0",
    "tramline": {{tramline}}
  },
  "devDependencies": {
    {{devDependencies}}
  },
  "scarfSettings": {
    "enabled": false
  }
}
