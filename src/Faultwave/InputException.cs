namespace Faultwave;

/// <summary>A fault in the user's files or settings. The message says where, what, and how to mend it.</summary>
public sealed class InputException : Exception
{
    /// <summary>A fault whose message already names its place.</summary>
    public InputException(string message, Exception? cause = null) : base(message, cause)
    {
    }

    /// <summary>A fault on a line of a file, counted from 1.</summary>
    internal static InputException AtLine(string path, int line, string problem) => new(Invariant($"{path}:{line}: {problem}"));

    /// <summary>A fault at a byte offset of a binary file.</summary>
    internal static InputException AtByte(string path, long offset, string problem) => new(Invariant($"{path}: byte {offset}: {problem}"));
}
