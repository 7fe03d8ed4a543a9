# The full image has the compiler that better-sqlite3 needs where no prebuilt binary can be downloaded.
FROM node:22-bookworm AS build
WORKDIR /app
ENV PACT_DO_NOT_TRACK=true SCARF_ANALYTICS=false
COPY . .
# Installing also builds dist/, through the `prepare` script.
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
COPY --from=build /app/package.json /app/LICENSE /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
RUN ln -s /app/dist/cli/main.cjs /usr/local/bin/troth && install -d -o node -g node /data
USER node
# Without a database URL, SQLite's file goes here.
WORKDIR /data
VOLUME /data
ENV NODE_ENV=production TROTH_HOST=0.0.0.0
EXPOSE 9292
HEALTHCHECK --interval=10s --start-period=30s \
  CMD node -e "fetch('http://127.0.0.1:${PACT_BROKER_PORT:-9292}/ready').then((reply) => process.exit(reply.ok ? 0 : 1))"
ENTRYPOINT ["troth"]
CMD ["serve"]
