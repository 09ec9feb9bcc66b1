import sys

from gencech._cli.main import main

sys.exit(main())
