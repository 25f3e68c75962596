using System;
using System.IO.Ports;

namespace EarRecognizer.App.Links
{
    internal static class Uart
    {
        /// <summary>A port's name stays taken until it is disposed, so one that failed to open would fail every restart too.</summary>
        public static SerialPort Open(string name, int baud, int receiveBufferBytes)
        {
            var port = new SerialPort(name, baud) { ReadBufferSize = receiveBufferBytes };
            try
            {
                port.Open();
                return port;
            }
            catch (Exception)
            {
                port.Dispose();
                throw;
            }
        }
    }
}
