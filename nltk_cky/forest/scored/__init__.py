"""One sentence's trees as a trained model scores them, on their way to a forest."""
