from actulib.cli import main

main()
