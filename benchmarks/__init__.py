"""Speed measurements, and the server and browser launchers that the tests share."""
