FROM node:24 AS build
WORKDIR /app
{{tool}}{{copyInstallFiles}}
RUN {{cleanInstall}}
COPY . .
RUN {{run}} build
RUN {{prune}}

FROM node:24-slim
WORKDIR /app
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
# Copy any other folder that the app reads, such as views or public, in the same way.
USER node
EXPOSE 3000
# With no shell or package manager in between, Node gets SIGTERM, and the app finishes its open requests.
CMD ["node", "--enable-source-maps", "dist/main.js"]
