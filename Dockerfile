# The runtime image has glibc and the certificates that S3 needs, and no shell.
ARG RUNTIME_IMAGE=gcr.io/distroless/cc-debian12:nonroot

FROM docker.io/library/rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/usr/local/cargo/registry \
    --mount=type=cache,target=/source/target \
    cargo build --release --locked --package senc \
    && install -D target/release/senc /out/senc \
    && mkdir /out/data

FROM ${RUNTIME_IMAGE} AS runtime
COPY --from=build /out/senc /usr/local/bin/senc
# A new volume takes its owner from the folder that it is mounted on.
COPY --from=build --chown=65532:65532 /out/data /data
USER 65532:65532
WORKDIR /data
# All that senc writes goes under /data, so that the rest can be read-only.
ENV SENC_LISTEN=0.0.0.0:8080 \
    SENC_LOG_FORMAT=json \
    TMPDIR=/data \
    XDG_CACHE_HOME=/data/cache
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["/usr/local/bin/senc", "health"]
ENTRYPOINT ["/usr/local/bin/senc"]
CMD ["serve"]
