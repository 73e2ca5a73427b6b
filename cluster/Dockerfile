# The image of a rank. From the project's root:
#   docker build -f cluster/Dockerfile -t registry.example.org/firemesh:0.1.0 .
FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY . .
# ZeroMQ and esbuild come prebuilt, so no package needs its install script or a compiler.
RUN npm ci --ignore-scripts && node scripts/build.js && npm prune --omit=dev --ignore-scripts && rm -r node_modules/@firemesh

FROM node:20-bookworm-slim
COPY --from=build /source/package.json /source/LICENSE /opt/firemesh/
COPY --from=build /source/node_modules /opt/firemesh/node_modules
COPY --from=build /source/dist /opt/firemesh/dist
RUN ln -s /opt/firemesh/dist/firemesh.js /usr/local/bin/firemesh && install -d -o 1000 -g 1000 /work
# By number, so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /work
ENTRYPOINT ["firemesh"]
