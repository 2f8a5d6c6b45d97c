from nltk_cky.cli import main

if __name__ == "__main__":
    main(prog_name="nltk-cky")
