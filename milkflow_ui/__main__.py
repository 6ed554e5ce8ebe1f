from milkflow_ui.cli import main

raise SystemExit(main())
