using System.Security.Cryptography;

namespace Hawkline.Studies.Definition;

/// <summary>A file as it was when the study was planned.</summary>
/// <param name="Path">Its full path.</param>
/// <param name="Bytes">Its length.</param>
/// <param name="Modified">When it was last written.</param>
/// <param name="Sha256">The digest of its content. Empty if it could not be read, which fails its own rows later.</param>
internal sealed record InputFile(string Path, long Bytes, DateTime Modified, string Sha256)
{
    /// <summary>The length and the time, without the digest. For a link they are its target's.</summary>
    public static InputFile Stat(string path) =>
        new FileInfo(Text.TextFiles.Resolve(path)) is { Exists: true } file
            ? new InputFile(path, file.Length, file.LastWriteTimeUtc, "")
            : new InputFile(path, 0, default, "");

    public bool LooksLike(InputFile other) => (Path, Bytes, Modified) == (other.Path, other.Bytes, other.Modified);

    public InputFile Hashed(CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        try
        {
            using var stream = new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            byte[] buffer = new byte[1 << 16];
            for (int length; (length = stream.Read(buffer)) > 0;)
            {
                cancellation.ThrowIfCancellationRequested();
                hash.AppendData(buffer, 0, length);
            }

            return this with
            {
                Sha256 = Convert.ToHexStringLower(hash.GetHashAndReset()),
            };
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return this;
        }
    }

    /// <summary>A job may start long after the plan was made, and must not store results under the key of other content.</summary>
    public bool HasChanged(CancellationToken cancellation) =>
        Stat(Path) is var now && !now.LooksLike(this) && now.Hashed(cancellation).Sha256 != Sha256;
}
