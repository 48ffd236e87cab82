from metric_repair.cli import main

if __name__ == "__main__":
    main()
