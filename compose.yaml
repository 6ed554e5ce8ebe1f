# One container: docker compose up --build --detach, then http://localhost:8501
services:
  milkflow:
    build: .
    ports:
      # This machine only. "8501:8501" opens it, with no login, to the network.
      - "127.0.0.1:8501:8501"
    environment:
      # The address that links and QR codes carry, if it is not the one that visitors type.
      MILKFLOW_PUBLIC_URL: ${MILKFLOW_PUBLIC_URL:-}
    read_only: true
    # Large uploads and workbooks pass through temporary files.
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # The process stays under 400 MB. The rest is for large uploads, and /tmp counts too.
    mem_limit: 768m
    restart: unless-stopped
