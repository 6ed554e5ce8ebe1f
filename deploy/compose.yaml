# Two containers behind nginx, at http://localhost:8080/milkflow/
#   docker compose --file deploy/compose.yaml up --build --detach
name: milkflow

x-locked-down: &locked-down
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # A process stays under 400 MB. The rest is for large uploads, and /tmp counts too.
  mem_limit: 768m
  restart: unless-stopped

services:
  # Each has a port of its own, because nginx.conf tells them apart by port.
  app1:
    <<: *locked-down
    build: ..
    environment:
      STREAMLIT_SERVER_BASE_URL_PATH: milkflow
      STREAMLIT_SERVER_PORT: "8501"
      MILKFLOW_PUBLIC_URL: ${MILKFLOW_PUBLIC_URL:-}
  app2:
    <<: *locked-down
    build: ..
    environment:
      STREAMLIT_SERVER_BASE_URL_PATH: milkflow
      STREAMLIT_SERVER_PORT: "8502"
      MILKFLOW_PUBLIC_URL: ${MILKFLOW_PUBLIC_URL:-}
  nginx:
    <<: *locked-down
    image: nginxinc/nginx-unprivileged:stable-alpine
    mem_limit: 256m
    ports:
      # This machine only. "8080:8080" opens it, with no login, to the network.
      - "127.0.0.1:8080:8080"
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
    # nginx looks the apps' addresses up at its start, so it restarts when they are replaced.
    depends_on:
      app1: {condition: service_healthy, restart: true}
      app2: {condition: service_healthy, restart: true}
