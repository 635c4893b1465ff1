.git
node_modules
dist
coverage
**/.env
**/.env.*
