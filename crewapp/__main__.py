from crewapp.cli import main

main()
