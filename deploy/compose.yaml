# Two replicas over an S3 store behind nginx. See docs/guides/deployment.md.
name: senc

x-senc: &senc
  # The service `compile` builds it for all.
  image: senc
  pull_policy: never
  read_only: true
  cap_drop: [ALL]
  environment:
    SENC_STORE: s3://charts/store
    SENC_PUBLIC_URL: ${SENC_PUBLIC_URL:-http://localhost:8080}
    AWS_ENDPOINT: http://s3:8333
    AWS_ACCESS_KEY_ID: senc
    AWS_SECRET_ACCESS_KEY: ${S3_SECRET:?choose a secret for the S3 server}

x-replica: &replica
  <<: *senc
  volumes: [/data]
  restart: unless-stopped
  stop_grace_period: 25s
  depends_on:
    compile:
      condition: service_completed_successfully

services:
  s3:
    image: docker.io/chrislusf/seaweedfs:${SEAWEEDFS_VERSION:-latest}
    command: >-
      server -s3 -dir=/data -s3.config=/etc/s3.json -master.volumeSizeLimitMB=1024
      -master.telemetry=false
    configs:
      - source: s3
        target: /etc/s3.json
    volumes: [s3:/data]
    restart: unless-stopped

  bucket:
    image: docker.io/curlimages/curl:8.11.1
    command: >-
      --silent --retry 60 --retry-delay 1 --retry-connrefused --aws-sigv4 aws:amz:us-east-1:s3
      --user senc:${S3_SECRET} --request PUT http://s3:8333/charts
    depends_on: [s3]

  # `docker compose run --rm compile` adds what is new, and the replicas take it up.
  compile:
    <<: *senc
    build: ..
    command: compile /charts
    volumes:
      - /data
      - ${CHARTS:?name a folder of charts}:/charts:ro
    healthcheck:
      disable: true
    depends_on:
      bucket:
        condition: service_completed_successfully

  replica-1: *replica
  replica-2: *replica

  proxy:
    image: docker.io/library/nginx:1.28-alpine
    volumes: [./nginx.conf:/etc/nginx/nginx.conf:ro]
    ports: ["127.0.0.1:8080:8080"]
    restart: unless-stopped
    depends_on:
      replica-1:
        condition: service_healthy
      replica-2:
        condition: service_healthy

configs:
  s3:
    content: |
      {"identities": [{"name": "senc", "actions": ["Admin", "Read", "Write", "List"],
        "credentials": [{"accessKey": "senc", "secretKey": "${S3_SECRET}"}]}]}

volumes:
  s3:
