node_modules/
dist/
coverage/
.env
