node_modules/
dist/
bundle/
coverage/
.env
