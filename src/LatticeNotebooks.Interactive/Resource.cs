using System.Reflection;
using System.Text;

namespace LatticeNotebooks.Interactive;

/// <summary>Files embedded in an assembly, this one unless another is named.</summary>
internal static class Resource
{
    public static byte[] Bytes(string name, Assembly? assembly = null)
    {
        using var stream = (assembly ?? typeof(Resource).Assembly).GetManifestResourceStream(name) ?? throw new FileNotFoundException($"{name} is not embedded in this build.");
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static string Text(string name, Assembly? assembly = null) => Encoding.UTF8.GetString(Bytes(name, assembly));
}
