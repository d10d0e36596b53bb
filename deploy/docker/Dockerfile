# Two images, both made from the Debian packages. From the project's root:
#   docker build -f deploy/docker/Dockerfile --target server -t oxiward-server:0.1.0 .
#   docker build -f deploy/docker/Dockerfile --target edge -t oxiward-edge:0.1.0 .

FROM debian:12 AS build
WORKDIR /src
COPY scripts/install scripts/
COPY scripts/packages scripts/packages
# npm needs the usual authorities, which apt only recommends.
RUN scripts/install build package && apt-get install -y --no-install-recommends ca-certificates
COPY . .
RUN ./dev package

FROM debian:12-slim AS base
# The id is fixed so that volumes and Kubernetes manifests can name it.
RUN useradd --uid 10001 --user-group --home-dir /data oxiward \
    && install -d -o oxiward -g oxiward /data

FROM base AS edge
COPY --from=build /src/build/packages/oxiward-edge_*.deb /tmp/
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl /tmp/*.deb \
    && rm -rf /tmp/*.deb /var/lib/apt/lists/*
USER 10001:10001
CMD ["oxiward-edge", "--help"]

FROM base AS server
COPY --from=build /src/build/packages/oxiward-server_*.deb /tmp/
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl sqlite3 /tmp/*.deb \
    && rm -rf /tmp/*.deb /var/lib/apt/lists/*
USER 10001:10001
CMD ["oxiward", "--help"]
