printf '#!/bin/sh\n[ -e hung ] || { touch hung; sleep 600; }\n' > tests.sh; chmod +x tests.sh
